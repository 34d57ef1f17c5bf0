"""No container is started: the files are checked, and their commands run as plain processes."""

import json
import os
import re
import subprocess
from pathlib import Path

import pytest
import yaml

from tests.cases import small_document
from tests.services import BIN, eventually

ROOT = Path(__file__).parents[2]
COMPOSE = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]
DOCKERFILE = (ROOT / "Dockerfile").read_text()
GIVEN = {
    "FMEAWEB_URL": "https://fmea.example.org",
    "SECRET_KEY": "made-up-" + "0123456789abcdef" * 3,
    "POSTGRES_PASSWORD": "x",
}
FURTHER_NAMES = {
    "ALLOWED_HOSTS": "a.example.org, b.example.org",
    "CSRF_TRUSTED_ORIGINS": "a.example.org, https://b.example.org/",
}
PROXIED = {"Host": "fmea.example.org", "X-Forwarded-Proto": "https", "X-Forwarded-For": "192.0.2.1"}


def test_the_compose_file_fits_the_schema_and_has_no_default_secret():
    subprocess.run(
        [BIN / "check-jsonschema", "--builtin-schema", "vendor.compose-spec", ROOT / "docker-compose.yml"], check=True
    )
    assert all("healthcheck" in service for service in COMPOSE.values())
    assert not re.search(r"(SECRET_KEY|POSTGRES_PASSWORD):-", json.dumps(COMPOSE))
    assert re.findall(r"^USER (\w+)", DOCKERFILE, re.MULTILINE) == ["fmeaweb"]


@pytest.fixture
def deployed(new_site, postgres, broker):
    environment = {
        name: re.sub(r"\$\{(\w+):([?-])(.*?)\}", lambda m: GIVEN[m[1]] if m[2] == "?" else m[3], value)
        for name, value in COMPOSE["web"]["environment"].items()
    }
    services = {"DATABASE_URL": postgres.new_database(), "REDIS_URL": broker.url, "PATH": f"{BIN}:{os.environ['PATH']}"}
    site = new_site(**environment | services | FURTHER_NAMES)
    site.environment["FMEAWEB_BIND"] = f"127.0.0.1:{site.port}"
    site.web = site.spawn(json.loads(re.search(r"^CMD (.*)", DOCKERFILE, re.MULTILINE)[1]), "web")
    site.wait_until_up().spawn(COMPOSE["worker"]["command"], "worker")
    return site


def healthy(site, service):
    kind, *command = (
        part.replace(":8000", f":{site.port}").replace("$$", "$") for part in COMPOSE[service]["healthcheck"]["test"]
    )
    return subprocess.run(command, shell=kind == "CMD-SHELL", env=site.environment, capture_output=True).returncode == 0


def test_its_commands_serve_a_team_safely_behind_a_proxy(deployed):
    site = deployed
    assert "no issues" in site.command("check", "--deploy", "--fail-level", "WARNING").stdout
    assert site.welcome_link.startswith("https://fmea.example.org/welcome/")
    eventually(lambda: healthy(site, "web") and healthy(site, "worker"))

    def get(**headers):
        return site.http.get(f"{site.url}/sign-in/", headers=PROXIED | headers, allow_redirects=False)

    assert get(Host="other.example.org").status_code == 400
    assert get(**{"X-Forwarded-Proto": "http"}).headers["Location"] == "https://fmea.example.org/sign-in/"
    headers = get().headers
    assert all(flag in headers["Set-Cookie"] for flag in ("Secure", "HttpOnly", "SameSite=Lax"))
    assert "default-src 'self'" in headers["Content-Security-Policy"]
    assert headers["Strict-Transport-Security"] == "max-age=31536000; includeSubDomains"
    assert get(Host="b.example.org").status_code == 200
    assert "unsafe" not in headers["Content-Security-Policy"]

    site.http.headers.update(PROXIED)
    site.token = site.command("token", "analyst", "--create").stdout.strip()
    project = site.create(small_document())
    assert site.analyse(project)["result"]["methods"]["rpn"]["ranking"][0]["score"] == 210
    expert = site.experts(project)["E1"]
    assert expert["link"].startswith("https://fmea.example.org/q/")
    assert site.http.get(f"{site.url}/static/site.css").ok
    assert site.http.get(f"{site.url}/q/{expert['token']}/nothing").status_code == 404
    assert expert["token"] not in site.web.output


def test_a_wrong_address_is_explained(sqlite_site):
    assert "FMEAWEB_URL must be" in sqlite_site(FMEAWEB_URL="fmea.example.org").command("serve", check=False).stderr


def test_compose_passes_on_every_documented_setting():
    table = (ROOT / "docs/operations.md").read_text().split("## Settings")[1].split("\n## ")[0]
    documented = {
        name for line in re.findall(r"^\| (`.*?) \|", table, re.MULTILINE) for name in re.findall(r"`(\w+)`", line)
    }
    assert len(documented) > 15
    assert documented - set(COMPOSE["web"]["environment"]) == {"FMEAWEB_DATA_DIR", "FMEAWEB_BIND"}  # the image's own
