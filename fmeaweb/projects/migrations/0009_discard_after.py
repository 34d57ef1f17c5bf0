from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("projects", "0008_measures_and_costs"),
    ]

    operations = [
        migrations.AddField(
            model_name="project",
            name="discard_after",
            field=models.DateTimeField(null=True),
        ),
    ]
