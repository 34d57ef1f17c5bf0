from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("projects", "0006_worksheet"),
    ]

    operations = [
        migrations.AddField(
            model_name="expert",
            name="language",
            field=models.CharField(blank=True, db_default="", max_length=20),
        ),
    ]
