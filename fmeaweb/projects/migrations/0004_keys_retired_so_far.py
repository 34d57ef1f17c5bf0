from typing import Any

from django.db import migrations

LISTS = {"factor": "factors", "failure-mode": "failure_modes", "expert": "experts"}


def retire_from_the_history(apps: Any, editor: Any) -> None:
    retired = apps.get_model("projects", "RetiredKey")
    events = apps.get_model("projects", "Event").objects.filter(kind__in=LISTS, verb__in=("removed", "changed"))
    retired.objects.bulk_create(
        [
            retired(
                project_id=event.project_id,
                list_name=LISTS[event.kind],
                key=change["old"],
                retired_at=int(event.at.timestamp() * 1000),
            )
            for event in events.iterator(200)
            for change in event.changes
            if change["field"] == "key"
        ],
        batch_size=500,
    )


class Migration(migrations.Migration):
    dependencies = [("projects", "0003_team_and_retired_keys")]
    operations = [migrations.RunPython(retire_from_the_history, migrations.RunPython.noop)]
