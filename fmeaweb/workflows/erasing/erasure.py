from engine import InputError
from engine.results import listed
from fmeaweb.analysis.requests import schedule_analysis
from fmeaweb.document import schema as doc
from fmeaweb.errors import require_confirmation
from fmeaweb.exchange.models import Upload
from fmeaweb.projects.access import editing
from fmeaweb.projects.experts import EXPERT_ROWS
from fmeaweb.projects.history import Actor, event
from fmeaweb.projects.models import Project
from fmeaweb.projects.rows import delete_row
from fmeaweb.questionnaire.affected_answers import deleted_answers
from fmeaweb.text import counted, printable
from fmeaweb.workflows.erasing.analyses import erase_from_the_analyses
from fmeaweb.workflows.erasing.history import erase_from_the_history
from fmeaweb.workflows.erasing.people import ERASED, Person, people_of
from fmeaweb.workflows.erasing.texts import erase_from_the_texts


class Erasure(doc.Part):
    """An expert's key, which may be a deleted one's. Their `name` is needed only if several have had that key."""

    key: doc.Key
    name: doc.Name | None = None


def erase_person(project: Project, wanted: Erasure, actor: Actor, confirmed: bool) -> None:
    with editing(project, even_if_archived=True):
        person = _person(project, wanted)
        row = project.experts.filter(pk=person.expert_id or 0).first()
        label = person.identities[0].label
        everywhere = (
            f"The name, address, answers and comments of “{label}” would go from the history and from earlier "
            "analyses. This cannot be undone."
        )
        effects = [f"{lost} The present ranking may change." for lost in (deleted_answers(row) if row else ())]
        if owned := sum(person.blotted(owner) != owner for owner in project.actions.values_list("owner", flat=True)):
            effects.append(f"{counted(owned, 'action')} would need another owner.")
        person.found_in.clear()
        erase_from_the_texts(project, person)  # a refusal takes it back
        if texts := list(dict.fromkeys(person.found_in)):
            examples = listed([f"“{printable(text)[:60]}”" for text in texts])
            effects.append(f"The name would become “{ERASED}” in {counted(len(texts), 'text')}: {examples}.")
        require_confirmation([*effects, everywhere], confirmed)
        had_analyses = project.analyses.exists()
        if row:
            delete_row(project, EXPERT_ROWS, row, actor)
        erase_from_the_history(project, person)
        erase_from_the_analyses(project, person)
        telling_keys = [own.key for own in person.identities if person.blotted(own.key) != own.key]
        project.retired_keys.filter(list_name=EXPERT_ROWS.name, key__in=telling_keys).delete()
        Upload.objects.filter(project=project).delete()
        event(project, actor, "expert", "erased", ERASED).save()
        if had_analyses and not project.archived:
            schedule_analysis(project)


def _person(project: Project, wanted: Erasure) -> Person:
    latest = ((person, person.identities[0]) for person in people_of(project))
    found = [person for person, own in latest if own.key == wanted.key and wanted.name in (None, own.name)]
    if not found:
        raise InputError("key", f"No expert has or had the key {wanted.key!r}. The team is no person.")
    if len(found) > 1 and wanted.name is None:
        raise InputError("name", "Several experts have had this key, so give the name too.")
    return found[0]
