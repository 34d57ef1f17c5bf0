import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("projects", "0005_shares"),
    ]

    operations = [
        migrations.AddField(
            model_name="event",
            name="row",
            field=models.CharField(max_length=100, null=True),
        ),
        migrations.AddField(
            model_name="failuremode",
            name="cells",
            field=models.JSONField(default=dict),
        ),
        migrations.AddField(
            model_name="project",
            name="worksheet",
            field=models.JSONField(null=True),
        ),
        migrations.CreateModel(
            name="Revision",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.PositiveIntegerField()),
                ("released_by", models.TextField()),
                ("released_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("reason", models.TextField()),
                ("sheet", models.BinaryField()),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="revisions", to="projects.project"
                    ),
                ),
            ],
            options={
                "ordering": ["-number"],
                "constraints": [models.UniqueConstraint(fields=("project", "number"), name="unique_revision_number")],
            },
        ),
    ]
