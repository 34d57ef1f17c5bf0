import asyncio
import shutil
import subprocess
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import psycopg
import pytest
from aiosmtpd.controller import Controller
from axes.models import AccessAttempt
from django.db import connection
from django.db.models import F
from django.test import Client
from django.utils import timezone

from fmeaweb.analysis.models import Analysis
from fmeaweb.jobs import broker as celery_side
from fmeaweb.jobs.dispatch import sweep
from fmeaweb.mail.models import Mail
from tests.cases import small_document
from tests.conftest import run_queued_jobs
from tests.services import PASSWORD, Process, eventually, free_port, require


class Server:
    def __init__(self):
        self.copies, self.at_rcpt, self.after_data, self.delay = 0, "250 OK", "250 OK", 0

    async def handle_RCPT(self, server, session, envelope, address, options):
        envelope.rcpt_tos.append(address)
        return self.at_rcpt

    async def handle_DATA(self, server, session, envelope):
        self.copies += 1
        await asyncio.sleep(self.delay)
        return self.after_data


@pytest.fixture
def smtp(owner, settings):
    controller = Controller(Server(), hostname="127.0.0.1", port=free_port())
    controller.start()
    settings.EMAIL_BACKEND = "fmeaweb.mail.smtp.EmailBackend"
    settings.EMAIL_HOST, settings.EMAIL_PORT, settings.EMAIL_TIMEOUT = "127.0.0.1", controller.port, 1
    path = owner.create(small_document({}, experts=[{"key": "E1", "email": "design@example.org"}]))
    owner("POST", f"{path}mails/")
    yield controller.handler
    controller.stop()


@pytest.mark.parametrize("step", ["at_rcpt", "after_data"])
def test_a_temporary_refusal_is_tried_for_four_days_and_a_permanent_one_never_again(smtp, step):
    setattr(smtp, step, "451 Try later")
    waits = []
    while Mail.objects.get().pending:
        run_queued_jobs()
        waits.append(Mail.objects.get().run_at - timezone.now())
    assert waits[0] > timedelta(seconds=50)
    assert timedelta(days=4) < sum(waits[:-1], timedelta()) < timedelta(days=5)
    Mail.objects.update(status="queued", attempts=0)
    setattr(smtp, step, "550 No such mailbox")
    run_queued_jobs()
    assert list(Mail.objects.values_list("status", "error")) == [
        ("failed", "The mail server refused it: 550 No such mailbox")
    ]


@pytest.mark.parametrize(("patience", "status"), [(600, "done"), (0.3, "failed")])
def test_a_slow_server_gets_one_copy(smtp, monkeypatch, patience, status):
    monkeypatch.setattr("fmeaweb.mail.smtp.SECONDS_FOR_A_REPLY", patience)
    smtp.delay = 1.5  # longer than it waits to get through
    for _ in range(3):
        run_queued_jobs()
    assert (Mail.objects.get().status, smtp.copies) == (status, 1)


def test_with_no_worker_the_queue_holds_each_job_once(owner, broker, monkeypatch):
    monkeypatch.setattr(celery_side.app.conf, "broker_write_url", broker.url)
    path = owner.create()
    owner("POST", f"{path}analyses/")
    lengths = []
    for sweeps in range(4):
        if sweeps == 3:
            broker.client.flushall()
        sweep(celery_side.publish, lambda kind: celery_side.queue_length() > 0)
        Analysis.objects.update(dispatched_at=timezone.now() - timedelta(minutes=1))
        lengths.append(broker.client.llen("fmeaweb"))
    assert lengths == [1, 1, 1, 1]


def test_redis_gets_its_password_only_with_a_trusted_certificate_for_its_name(tmp_path, monkeypatch):
    certificate, key, port = tmp_path / "certificate.pem", tmp_path / "key.pem", free_port()
    making = [
        "req",
        "-x509",
        "-newkey",
        "rsa:2048",
        "-nodes",
        "-subj",
        "/CN=localhost",
        "-addext",
        "subjectAltName=DNS:localhost",
    ]
    openssl = require(shutil.which("openssl"), "OpenSSL")
    subprocess.run([openssl, *making, "-keyout", key, "-out", certificate], check=True, capture_output=True)
    options = f"--port 0 --tls-port {port} --bind 127.0.0.1 --tls-auth-clients no --requirepass made-up".split()
    command = [
        require(shutil.which("redis-server"), "Redis"),
        *options,
        "--tls-cert-file",
        certificate,
        "--tls-key-file",
        key,
    ]
    server = Process(command, tmp_path / "redis.log", cwd=tmp_path)

    def length(host, query=""):
        address = celery_side._secured(f"rediss://:made-up@{host}:{port}/0{query}")
        monkeypatch.setattr(celery_side.app.conf, "broker_write_url", address)
        return celery_side.queue_length()

    try:
        eventually(lambda: "Ready to accept" in server.output)
        assert length("localhost", f"?ssl_ca_certs={certificate}") == 0
        for host, query in (("localhost", ""), ("127.0.0.1", f"?ssl_ca_certs={certificate}")):
            with pytest.raises(Exception, match="certificate verify failed"):
                length(host, query)
    finally:
        server.kill()


def test_a_project_is_deleted_while_its_analysis_adds_a_part(new_site, postgres):
    address = postgres.new_database()
    site = new_site(DATABASE_URL=address).serve().sign_up()
    project = site.create(small_document())
    number = site.analyse(project)["id"]
    with psycopg.connect(address) as worker, ThreadPoolExecutor() as pool:
        worker.execute("UPDATE analysis_analysis SET percent = 60 WHERE id = %s", [number])
        worker.execute("INSERT INTO analysis_part (analysis_id, name, data) VALUES (%s, 'late', '')", [number])
        deleting = pool.submit(site.api, "DELETE", project, expect=204)
        eventually(lambda: worker.execute("SELECT 1 FROM pg_locks WHERE NOT granted").fetchone())
        worker.commit()
        deleting.result()
    assert site.api("GET", "projects/")["count"] == 0


@pytest.mark.django_db(transaction=True)
def test_no_cursor_outlives_its_transaction(owner, monkeypatch):
    """Behind a pooler, the next statement may reach another session."""
    path = owner.create()
    inside, open_cursor = [], connection.chunked_cursor

    def chunked_cursor():
        inside.append(connection.in_atomic_block or getattr(connection.connection, "in_transaction", False))
        return open_cursor()

    monkeypatch.setattr(connection, "chunked_cursor", chunked_cursor)
    for export in ("history/export/", "export/", "export/answers/"):
        owner("GET", path + export)
    assert len(inside) > 2
    assert all(inside)


def sign_in(password, forwarded_for):
    fields = {"username": "owner", "password": password}
    return Client().post("/sign-in/", fields, headers={"X-Forwarded-For": forwarded_for}).status_code


@pytest.mark.parametrize(
    ("own", "other"),
    [("192.0.2.1:{}", "192.0.2.2:4711"), ("[2001:db8::1]:{}", "[2001:db8::2]:4711"), ("2001:db8::1", "192.0.2.2")],
)
def test_the_sign_in_pause_is_for_one_address_and_ends_on_time(owner, settings, own, other):
    settings.NUM_PROXIES = 1
    assert [sign_in("wrong", own.format(port)) for port in range(5000, 5005)] == [200] * 4 + [429]
    assert sign_in(PASSWORD, other) == 302
    AccessAttempt.objects.update(attempt_time=timezone.now() - timedelta(minutes=14))
    assert [sign_in(password, own.format(1)) for password in (PASSWORD, "wrong")] == [429, 429]
    AccessAttempt.objects.update(attempt_time=F("attempt_time") - timedelta(minutes=2))
    assert sign_in(PASSWORD, own.format(1)) == 302
