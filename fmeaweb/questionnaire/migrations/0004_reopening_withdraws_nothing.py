from typing import Any

from django.db import migrations
from django.db.models import Max


def count_reopened_responses(apps: Any, editor: Any) -> None:
    """One that was changed as well has lost what was submitted, so it stays a draft."""
    responses = apps.get_model("questionnaire", "Response").objects
    responses.filter(draft=True, changed_since_reopened=False).update(draft=False)


def move_reratings_into_real_rounds(apps: Any, editor: Any) -> None:
    reratings = apps.get_model("projects", "Rerating").objects
    rounds = apps.get_model("questionnaire", "Round").objects.order_by()
    for project, last in rounds.values_list("project").annotate(Max("number")):
        reratings.filter(project=project, round__gt=last).update(round=last)


class Migration(migrations.Migration):
    dependencies = [
        ("projects", "0004_keys_retired_so_far"),
        ("questionnaire", "0003_settled_and_changed_answers"),
    ]
    operations = [
        migrations.RunPython(count_reopened_responses, migrations.RunPython.noop),
        migrations.RunPython(move_reratings_into_real_rounds, migrations.RunPython.noop),
    ]
