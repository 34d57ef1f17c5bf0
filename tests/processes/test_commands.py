import json
import subprocess
import sys

import pytest

from fmeaweb.commands.network import local_addresses
from tests.cases import case, column, published, small_document
from tests.services import BIN


def rank(tmp_path, content, *flags, name="project.json"):
    path = tmp_path / name
    path.write_bytes(content if isinstance(content, bytes) else json.dumps(content).encode())
    environment = {"FMEAWEB_DATA_DIR": str(tmp_path / "data")}
    done = subprocess.run([BIN / "fmeaweb", "rank", path, *flags], capture_output=True, text=True, env=environment)
    assert not (tmp_path / "data").exists()
    return done


def test_rank_gives_the_result_as_json(tmp_path):
    result = json.loads(rank(tmp_path, case("canal"), "--json").stdout)
    assert column(result["methods"]["ivif-multimoora"], "rank") == published("canal")["ivif_multimoora"]["rank"]
    assert result["methods"]["action-priority"] == {"skipped": "needs the 1-10 scale"}
    assert len(result["methods"]) == 11


def test_rank_prints_a_table_of_the_chosen_methods(tmp_path):
    lines = rank(tmp_path, small_document(), "--method", "rpn").stdout.splitlines()
    assert [line.split()[:3] for line in lines[2:5]] == [["1", "210", "M2"], ["2", "96", "M1"], ["3", "8", "M3"]]


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (small_document(version=2, colour="red"), "version"),
        (b'{"name": ', "not valid JSON"),
        (small_document(scale="1-5"), "ratings[0].value"),
    ],
)
def test_rank_refuses_bad_input_with_the_reason(tmp_path, content, reason):
    done = rank(tmp_path, content)
    assert (done.returncode, done.stdout) == (2, "")
    assert reason in done.stderr


def test_rank_reads_a_worksheet_with_its_choices_and_doubts(tmp_path):
    sheet = b"Failure mode,S,O,D,Other\nLeak,4,2,5,1\nJam,3,x,3,2\nWear,2,2,2,5"
    flags = "--json", "--stability", "--method=rpn", "--scale=1-5", "--column=E=detection"
    result = json.loads(rank(tmp_path, sheet, *flags, name="sheet.csv").stdout)
    assert (column(result["methods"]["rpn"], "score"), result["unranked"]) == ([8, 20], ["M2"])
    assert result["notices"][0]["message"].startswith("C3: “x” is no rating on the 1-5 scale")
    assert [(row["best"], row["median"]) for row in result["methods"]["rpn"]["stability"]] == [(1, 1), (1, 2)]


def test_the_engine_and_the_rank_command_load_no_django():
    code = "import sys, engine, fmeaweb.commands.rank; sys.exit('django' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def test_an_account_made_by_the_token_command_gets_the_examples_once(new_site):
    site = new_site().serve("--demo")
    assert site.command("token", "analyst", check=False).returncode == 2
    site.token = site.command("token", "analyst", "--create").stdout.removesuffix("\n")
    assert site.http.get(site.welcome_link).status_code == 404
    site.api("DELETE", f"projects/{site.api('GET', 'projects/')['results'][0]['id']}/")
    site.stop()
    assert site.serve("--demo").api("GET", "projects/")["count"] == 4


def test_a_port_in_use_is_explained(site):
    assert "Choose another with --port" in site.command("serve", "--port", str(site.port), check=False).stderr


def test_serve_opens_to_the_network_with_one_flag(sqlite_site):
    if not (addresses := local_addresses()):
        assert "on no network" in sqlite_site().command("serve", "--lan", check=False).stderr
        return
    site = sqlite_site().serve("--lan").sign_up()
    address = f"http://{addresses[0]}:{site.port}"
    assert address in site.web.output and "█" in site.web.output
    link = site.api("POST", f"{site.create(small_document())}room/")["link"]
    assert link.startswith(address)
    assert site.http.get(link.replace(address, site.url), headers={"Host": address.removeprefix("http://")}).ok
