from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("projects", "0007_language_of_an_expert"),
    ]

    operations = [
        migrations.AddField(
            model_name="action",
            name="cost",
            field=models.FloatField(null=True),
        ),
        migrations.AddField(
            model_name="action",
            name="expected",
            field=models.JSONField(default=dict),
        ),
        migrations.AddField(
            model_name="action",
            name="required",
            field=models.BooleanField(db_default=False, default=False),
        ),
        migrations.AddField(
            model_name="factor",
            name="measure",
            field=models.JSONField(null=True),
        ),
    ]
