from datetime import timedelta

from django.core.management import call_command
from django.utils import timezone

from fmeaweb.analysis.models import Analysis
from fmeaweb.jobs.dispatch import sweep


def test_an_analysis_that_kills_every_worker_stops_and_says_why(owner):
    project = owner.create()
    owner("POST", f"{project}analyses/")
    states = []
    for attempt in (1, 2, 3):
        Analysis.objects.update(status="running", attempts=attempt, heartbeat_at=timezone.now() - timedelta(minutes=1))
        sweep(lambda *job: None)
        states.append(Analysis.objects.get().status)
    assert states == ["queued", "queued", "failed"]
    assert "Stopped after 3 tries. The process that ran it stopped" in owner.page(project)


def test_the_migrations_match_the_models(db):
    assert call_command("makemigrations", check=True, dry_run=True, verbosity=0) is None
