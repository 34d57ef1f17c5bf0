from typing import Any

import django.db.models.deletion
from django.db import migrations, models


def no_row_is_new(apps: Any, schema_editor: Any) -> None:
    for round in apps.get_model("questionnaire", "Round").objects.filter(closed_at=None):
        ids = list(round.project.failure_modes.values_list("pk", flat=True))
        round.responses.filter(draft=False).update(asked_when_submitted=ids)


class Migration(migrations.Migration):
    dependencies = [
        ("projects", "0005_shares"),
        ("questionnaire", "0004_reopening_withdraws_nothing"),
    ]

    operations = [
        migrations.AddField(
            model_name="response",
            name="asked_when_submitted",
            field=models.JSONField(null=True),
        ),
        migrations.AddField(
            model_name="round",
            name="aim",
            field=models.JSONField(null=True),
        ),
        migrations.AddField(
            model_name="round",
            name="assigned",
            field=models.BooleanField(db_default=False, default=False),
        ),
        migrations.CreateModel(
            name="Assignment",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "expert",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="projects.expert"
                    ),
                ),
                (
                    "failure_mode",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="projects.failuremode"
                    ),
                ),
                (
                    "round",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="assignments",
                        to="questionnaire.round",
                    ),
                ),
            ],
        ),
        migrations.RunPython(no_row_is_new, migrations.RunPython.noop),
    ]
