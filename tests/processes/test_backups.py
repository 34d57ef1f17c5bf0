import gzip
import subprocess

import pytest
from django.apps import apps

from fmeaweb.commands.backups import applied_migrations, kept_models
from tests.cases import case, small_document
from tests.services import PASSWORD

EXTRAS = {
    "actions": [{"failure_mode": "M1", "title": "Guard", "due": "2027-01-31"}],
    "reratings": [{"failure_mode": "M1", "values": {"O": 1}}],
    "rounds": [{"number": 2, "failure_modes": ["M1"]}],
    "failure_log": [{"what": "Belt\t\\N", "date": "2026-01-02", "downtime": 1.5}],
}


def everything(site, project):
    paths = ("export/", "history/", "analyses/", "analyses/1/", "members/")
    return [site.api("GET", project + path) for path in paths]


def test_a_backup_restores_on_each_database_and_moves_to_postgresql(new_site, postgres, tmp_path):
    source = new_site(DATABASE_URL="").serve().sign_up()
    source.analyse(project := source.create(small_document(**EXTRAS)))
    expected, link = everything(source, project), source.experts(project)["E1"]["token"]
    for step, url in enumerate(["", postgres.new_database(), postgres.new_database()]):
        source.command("backup", file := tmp_path / f"{step}.backup")
        target = new_site(DATABASE_URL=url)
        target.command("restore", file)
        target.token = source.token
        assert everything(target.serve(), project) == expected
        assert target.http.get(f"{target.url}/q/{link}/").ok
        assert target.send_form(f"{target.url}/sign-in/", username="analyst", password=PASSWORD).url == f"{target.url}/"
        assert target.create(small_document()) == f"projects/{step + 2}/"
        source.stop()
        source = target


def test_a_restore_overwrites_nothing_takes_no_half_file_and_migrates(new_site, postgres, tmp_path):
    source, target = new_site(DATABASE_URL=""), new_site(DATABASE_URL=postgres.new_database())
    target.token = source.command("token", "analyst", "--create").stdout.strip()
    source.command("migrate", "accounts", "0001")
    source.command("backup", whole := tmp_path / "whole")
    assert "exists already" in source.command("backup", whole, check=False).stderr
    assert "has accounts" in source.command("restore", whole, check=False).stderr
    (cut := tmp_path / "cut").write_bytes(gzip.compress(gzip.decompress(whole.read_bytes())[:-3]))
    assert "cut short" in target.command("restore", cut, check=False).stderr
    target.command("prepare")
    target.command("restore", whole)
    assert target.serve().api("POST", "invitations/")["id"] == 1


@pytest.mark.parametrize("kind", ["sqlite", "postgresql"])
def test_dumps_and_logs_hold_no_usable_token_or_link(new_site, postgres, tmp_path, kind):
    url = postgres.new_database() if kind == "postgresql" else ""
    site = new_site(DATABASE_URL=url).serve().sign_up()
    site.analyse(project := site.create(case("canal")))
    links = [expert["token"] for expert in site.experts(project).values()]
    invitation = site.api("POST", "invitations/")["link"].split("/")[-2]
    site.api("PATCH", f"questionnaires/{links[0]}/", {"ratings": 1}, 400)
    for path in (f"q/{links[0]}/", f"q/{links[1]}/nothing/", f"join/{invitation}/x", f"api/v1/{site.token}"):
        site.http.get(f"{site.url}/{path}")
    site.command("backup", backup := tmp_path / "backup")
    dump = subprocess.check_output([postgres.bin / "pg_dump", url]) if url else b""
    dump += b"".join(file.read_bytes() for file in (site.folder / "data").glob("*.sqlite3*"))
    assert b"Water diversion canal" in dump
    assert "[redacted]" in site.web.output
    kept = dump + gzip.decompress(backup.read_bytes()) + site.web.output.encode()
    assert not [secret for secret in (site.token, invitation, *links) if secret[16:].encode() in kept]


def test_a_backup_holds_every_table_but_the_transient_ones(db):
    left_out = {model._meta.label_lower for model in apps.get_models(include_auto_created=True)} - set(
        kept_models(applied_migrations())
    )
    assert {label for label in left_out if not label.startswith(("auth.", "axes."))} == {
        "contenttypes.contenttype",
        "exchange.upload",
        "sessions.session",
    }
    assert "auth.user" not in left_out
