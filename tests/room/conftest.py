import pytest

from tests.cases import small_document


class Meeting:
    def __init__(self, owner, document=None):
        self.owner = owner
        rows = {"M1": [], "M2": [], "M3": []}
        self.path = owner.create(document or small_document({"E1": rows}))
        self.token = owner("POST", f"{self.path}room/", expect=201)["token"]

    def join(self, name="", expect=201):
        found = self.owner("POST", f"rooms/{self.token}/join/", {"name": name}, expect)
        return f"questionnaires/{found.get('token')}/"

    def do(self, move, expect=200, **more):
        return self.owner("POST", f"{self.path}room/steps/", {"do": move, **more}, expect)

    def vote(self, phone, mode, values, expect=204):
        votes = {"failure_mode": mode, "values": dict(zip("SOD", values, strict=False))}
        return self.owner("POST", f"{phone}room/votes/", votes, expect)

    @property
    def room(self):
        return self.owner("GET", f"{self.path}room/")

    @property
    def pooled(self):
        return self.owner.pooled(self.path)


@pytest.fixture
def meeting(owner):
    return Meeting(owner)
