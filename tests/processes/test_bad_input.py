import json
import re
import resource
import subprocess
from pathlib import Path

from tests.cases import small_document
from tests.formats.test_refusals import archive, with_cell
from tests.services import BIN

MB = 2**20


def document(**changes):
    return json.dumps(small_document(**changes)).encode()


def keyed(count):
    return [{"key": f"K{n}"} for n in range(count)]


def refusals():
    yield "projects/", document(name="a\0b"), "NUL"
    yield "projects/", document().replace(b'"value": 8', b'"value": NaN'), "not valid JSON"
    yield "projects/", document().replace(b'"value": 8', b'"value": 1e999'), "ratings[0].value"
    yield "projects/", document().replace(b'"value": 8', b'"value": ' + b"9" * 5000), "ratings[0].value"
    yield "projects/", document(name="\ud800"), "not valid JSON"
    yield "projects/", b'{"options": ' + b"[" * 2_000_000, "options"
    yield "{project}factors/", b'{"name": ' + b"[" * 500_000, "nested too deeply"
    yield "{project}factors/", b" " * 3 * MB, "limit of 2 MB"
    yield "projects/", document(factors=keyed(13)), "limit for a project is 12"
    yield "projects/", document(experts=keyed(201)), "limit for a project is 200"
    yield "projects/", document(failure_modes=keyed(10_001)), "limit for a project is 10,000"
    rating = b'{"expert":"E1","failure_mode":"M1","factor":"S","value":1},'
    yield (
        "projects/",
        document().replace(b'"ratings": [', b'"ratings": [' + rating * 10**6),
        "limit for a project is 1,000,000",
    )
    yield "projects/", b'{"ratings": [' + b"{}," * 30_000_000, "more entries than the limits allow"
    yield "projects/", b" " * 102 * MB, "100 MB"
    yield "imports/", b"a,b\n" * 6 * MB, "limit of 20 MB"
    yield "imports/", b"," * 19 * MB, "cells"
    yield "imports/", b"a\n" * 9 * MB, "rows"
    yield "imports/", b"Failure mode,S,O,D\n" + b"x,1,1,1\n" * 400_000, "limit for a project is 10,000"
    yield "imports/", b"Failure mode," + b"a," * 2 * MB + b"\nLeak", "columns"
    yield "imports/", archive(**{"xl/workbook.xml": bytes(201 * MB)}), "limit of 200 MB"
    yield "imports/", with_cell("XFD1048576", "x"), "too large"


def test_input_past_each_limit_is_refused_by_name_under_a_memory_cap(sqlite_site):
    site = sqlite_site().serve().sign_up()
    resource.prlimit(site.web.child.pid, resource.RLIMIT_DATA, (1200 * MB, 1200 * MB))
    project, headers = site.create(small_document()), {"Authorization": f"Bearer {site.token}"}
    for path, body, reason in refusals():
        reply = site.http.post(f"{site.url}/api/v1/{path.format(project=project)}", body, headers=headers, timeout=60)
        assert reply.status_code in (400, 413), reason
        assert reason in reply.json()["detail"]
    assert site.api("GET", "projects/")["count"] == 1
    assert int(re.search(r"VmHWM:\s+(\d+)", Path(f"/proc/{site.web.child.pid}/status").read_text())[1]) < 1024 * 1024


def test_schemathesis_finds_no_error_and_no_reply_outside_the_schema(new_site, postgres):
    site = new_site(DATABASE_URL=postgres.new_database()).serve().sign_up()  # it refuses more than SQLite does
    parts = {
        "actions": [{"failure_mode": "M1", "title": "Guard"}],
        "reratings": [{"failure_mode": "M1", "values": {"O": 1}}],
    }
    site.analyse(project := site.create(small_document(failure_log=[{"what": "Belt"}], **parts)))
    known = {"project_id": 1, "id": 1, "number": 1, "method": "topsis", "token": site.experts(project)["E1"]["token"]}
    settings = [f'"path.{name}" = {json.dumps(value)}' for name, value in known.items()]
    (site.folder / "schemathesis.toml").write_text("\n".join(["[parameters]", *settings]))
    command = [
        BIN / "schemathesis",
        "run",
        f"{site.url}/api/v1/schema/",
        f"--header=Authorization: Bearer {site.token}",
    ]
    command += [
        "--checks=not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance"
    ]
    command += [
        "--phases=fuzzing",
        "--max-examples=3",
        "--seed=1",
        "--suppress-health-check=all",
        "--no-shrink",
    ]
    # Deleting comes last, so that the rest meets real objects.
    for chosen in ("--exclude-method=DELETE", "--include-method=DELETE"):
        done = subprocess.run([*command, chosen], cwd=site.folder, env=site.environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout[-6000:]
    assert "Traceback" not in site.web.output
