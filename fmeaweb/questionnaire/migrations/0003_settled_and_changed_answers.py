from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("questionnaire", "0002_reopened_responses"),
    ]

    operations = [
        migrations.AddField(
            model_name="comparison",
            name="when_submitted",
            field=models.JSONField(null=True),
        ),
        migrations.AddField(
            model_name="importance",
            name="when_submitted",
            field=models.JSONField(null=True),
        ),
        migrations.AddField(
            model_name="rating",
            name="settled",
            field=models.BooleanField(db_default=False, default=False),
        ),
        migrations.AddField(
            model_name="rating",
            name="when_submitted",
            field=models.JSONField(null=True),
        ),
    ]
