from typing import Any

from django.db import migrations

# SQLite drops a table's triggers when a migration rebuilds it, so such a migration has to run this again.
STATEMENTS = {
    "sqlite": [
        "CREATE TRIGGER IF NOT EXISTS history_is_final BEFORE UPDATE ON projects_event "
        "BEGIN SELECT RAISE(ABORT, 'The history cannot be edited'); END"
    ],
    "postgresql": [
        "CREATE OR REPLACE FUNCTION history_is_final() RETURNS trigger LANGUAGE plpgsql AS "
        "$$ BEGIN RAISE integrity_constraint_violation USING MESSAGE = 'The history cannot be edited'; END $$",
        "CREATE OR REPLACE TRIGGER history_is_final BEFORE UPDATE ON projects_event "
        "FOR EACH ROW EXECUTE FUNCTION history_is_final()",
    ],
}


def add_trigger(apps: Any, editor: Any) -> None:
    for statement in STATEMENTS[editor.connection.vendor]:
        editor.execute(statement)


class Migration(migrations.Migration):
    dependencies = [("projects", "0001_initial")]
    operations = [migrations.RunPython(add_trigger, migrations.RunPython.noop)]
