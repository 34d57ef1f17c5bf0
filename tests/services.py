"""Real servers as child processes, on free loopback ports and scratch folders.

`python -m tests.services COMMAND...` runs a command with TEST_DATABASE_URL set to a new PostgreSQL.
"""

import glob
import os
import re
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
import uuid
from contextlib import suppress
from pathlib import Path

import psycopg
import pytest
import redis
import requests

PASSWORD = "made-up-Passw0rd"
BIN = Path(sys.executable).parent


def require(found, what):
    if not found:
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(f"{what} is not installed")
    return found


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def eventually(check, seconds=60, every=0.1):
    deadline = time.monotonic() + seconds
    while time.monotonic() < deadline:
        with suppress(requests.ConnectionError, redis.RedisError, psycopg.OperationalError):
            if found := check():
                return found
        time.sleep(every)
    raise AssertionError(f"Not true within {seconds} s")


class Process:
    def __init__(self, command, log, **more):
        self.log = Path(log)
        with self.log.open("ab") as output:
            self.child = subprocess.Popen(command, stdout=output, stderr=output, start_new_session=True, **more)

    @property
    def output(self):
        return self.log.read_text(errors="replace")

    def kill(self):
        if self.child.returncode is None:
            with suppress(ProcessLookupError):
                os.killpg(self.child.pid, signal.SIGKILL)
            self.child.wait()


class Postgres:
    def __init__(self):
        found = sorted(glob.glob("/usr/lib/postgresql/*/bin/initdb")) or [shutil.which("initdb")]
        self.bin = Path(require(found[-1], "PostgreSQL")).parent
        self.folder, self.port = Path(tempfile.mkdtemp(prefix="fmeaweb-postgres-")), free_port()
        user = "postgres" if os.geteuid() == 0 else None  # PostgreSQL refuses to run as root
        if user:
            shutil.chown(self.folder, user)
        data, place = self.folder / "data", {"user": user, "cwd": self.folder}
        create = [self.bin / "initdb", data, "--username=postgres", "--auth=trust", "--encoding=UTF8", "--no-sync"]
        subprocess.run(create, check=True, capture_output=True, **place)
        serve = [self.bin / "postgres", "-D", data, "-p", str(self.port), "-h", "127.0.0.1", "-k", self.folder]
        self.process = Process([*serve, "-N", "300"], self.folder / "log", **place)
        self.url = f"postgresql://postgres@127.0.0.1:{self.port}/postgres"
        eventually(lambda: psycopg.connect(self.url).close() is None)

    def new_database(self):
        name = f"site_{uuid.uuid4().hex}"
        with psycopg.connect(self.url, autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name}")
        return self.url.removesuffix("postgres") + name

    def stop(self):
        self.process.child.send_signal(signal.SIGQUIT)
        self.process.child.wait()
        shutil.rmtree(self.folder, ignore_errors=True)


class Redis:
    def __init__(self, folder):
        self.program, self.folder, self.port = require(shutil.which("redis-server"), "Redis"), folder, free_port()
        self.url = f"redis://127.0.0.1:{self.port}/0"
        self.client = redis.Redis(port=self.port, host="127.0.0.1")
        self.start()

    def start(self):
        command = [self.program, "--port", str(self.port), "--bind", "127.0.0.1", "--save", ""]
        self.process = Process(command, self.folder / "redis.log", cwd=self.folder)
        eventually(self.client.ping)

    def stop(self):
        self.process.kill()


class Site:
    """An installation: its environment, its processes and an API client."""

    def __init__(self, folder, program=BIN / "fmeaweb", **environment):
        self.folder, self.program, self.port, self.processes = Path(folder), program, free_port(), []
        self.folder.mkdir(parents=True, exist_ok=True)
        self.url = f"http://127.0.0.1:{self.port}"
        dropped = ("DJANGO_SETTINGS_MODULE", "DATABASE_URL", "PYTHONDONTWRITEBYTECODE")
        inherited = {name: value for name, value in os.environ.items() if name not in dropped}
        self.environment = inherited | {"FMEAWEB_DATA_DIR": str(self.folder / "data")} | environment
        self.http = requests.Session()
        self.http.trust_env = False

    def spawn(self, command, name):
        self.processes.append(Process(command, self.folder / f"{name}.log", env=self.environment, cwd=self.folder))
        return self.processes[-1]

    def command(self, *arguments, check=True):
        done = subprocess.run(
            [self.program, *arguments], env=self.environment, cwd=self.folder, capture_output=True, text=True
        )
        assert not check or done.returncode == 0, done.stderr
        return done

    def serve(self, *arguments):
        self.web = self.spawn([self.program, "serve", "--port", str(self.port), *arguments], "web")
        return self.wait_until_up()

    def wait_until_up(self):
        eventually(lambda: self.web.child.poll() is not None or self.http.get(f"{self.url}/healthz").ok)
        assert self.web.child.poll() is None, self.web.output
        return self

    def worker(self, name="worker", concurrency=1):
        command = [BIN / "celery", "-A", "fmeaweb", "worker", f"--concurrency={concurrency}", f"--hostname={name}"]
        return self.spawn([*command, "--without-mingle", "--without-gossip"], name)

    @property
    def welcome_link(self):
        return re.search(r"http\S+/welcome/\S+", self.web.output)[0]

    def send_form(self, url, **fields):
        token = re.search(r'name="csrfmiddlewaretoken" value="(\w+)"', self.http.get(url).text)[1]
        return self.http.post(url, {"csrfmiddlewaretoken": token, **fields})

    def sign_up(self, username="analyst"):
        self.send_form(self.welcome_link, username=username, password1=PASSWORD, password2=PASSWORD).raise_for_status()
        self.token = re.search(r"fmea_\w+", self.send_form(f"{self.url}/account/", name="tests").text)[0]
        return self

    def api(self, method, path, data=None, expect=None, **more):
        headers = {"Authorization": f"Bearer {self.token}"}
        reply = self.http.request(method, f"{self.url}/api/v1/{path}", json=data, headers=headers, timeout=120, **more)
        assert reply.status_code == expect if expect else reply.ok, reply.text
        return reply.json() if reply.headers.get("Content-Type") == "application/json" else reply.content

    def create(self, document):
        """The project's path, which is the same for its pages and in the API."""
        return f"projects/{self.api('POST', 'projects/', document)['id']}/"

    def experts(self, project):
        return {expert["key"]: expert for expert in self.api("GET", f"{project}experts/?page_size=200")["results"]}

    def finished(self, project, analysis_id, seconds=120):
        def look():
            found = self.api("GET", f"{project}analyses/{analysis_id}/")
            return found["status"] in ("done", "failed") and found

        return eventually(look, seconds, 0.2)

    def analyse(self, project, **wanted):
        analysis = self.finished(project, self.api("POST", f"{project}analyses/", wanted, 202)["id"])
        assert analysis["status"] == "done", analysis["error"]
        return analysis

    def stop(self):
        for process in self.processes:
            process.kill()


if __name__ == "__main__":
    server = Postgres()
    try:
        sys.exit(subprocess.run(sys.argv[1:], env=os.environ | {"TEST_DATABASE_URL": server.url}).returncode)
    finally:
        server.stop()


QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
