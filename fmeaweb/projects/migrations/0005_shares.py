from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("projects", "0004_keys_retired_so_far"),
    ]

    operations = [
        migrations.AddField(
            model_name="expert",
            name="items",
            field=models.JSONField(default=list),
        ),
        migrations.AddField(
            model_name="failuremode",
            name="common",
            field=models.BooleanField(db_default=False, default=False),
        ),
    ]
