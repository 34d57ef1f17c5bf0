import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("projects", "0002_history_is_final"),
    ]

    operations = [
        migrations.AddField(
            model_name="expert",
            name="team",
            field=models.BooleanField(db_default=False, default=False),
        ),
        migrations.AddField(
            model_name="rerating",
            name="replaced",
            field=models.JSONField(default=dict),
        ),
        migrations.AddField(
            model_name="rerating",
            name="rounds",
            field=models.JSONField(default=dict),
        ),
        migrations.CreateModel(
            name="RetiredKey",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("list_name", models.CharField(max_length=20)),
                ("key", models.CharField(max_length=100)),
                ("retired_at", models.BigIntegerField()),
                (
                    "project",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="retired_keys",
                        to="projects.project",
                    ),
                ),
            ],
            options={
                "indexes": [models.Index(fields=["project", "retired_at"], name="retired_keys_of_a_project")],
            },
        ),
    ]
