"""Each of a project's lists with the functions that edit it, so that pages and routes can treat them alike."""

from collections.abc import Callable
from typing import Any, NamedTuple

from fmeaweb.projects.actions import ACTION_ROWS, add_action, change_action, remove_action
from fmeaweb.projects.experts import EXPERT_ROWS, add_expert
from fmeaweb.projects.factors import FACTOR_ROWS
from fmeaweb.projects.failure_modes import FAILURE_MODE_ROWS, add_failure_mode
from fmeaweb.projects.history import Actor
from fmeaweb.projects.models import Project
from fmeaweb.projects.reratings import RERATING_ROWS
from fmeaweb.projects.rows import Data, RowKind
from fmeaweb.workflows.rerating import add_rerating, change_rerating, remove_rerating
from fmeaweb.workflows.row_edits import (
    add_factor,
    change_expert,
    change_factor,
    change_failure_mode,
    remove_expert,
    remove_factor,
    remove_failure_mode,
)


class EditableList(NamedTuple):
    """The last argument of each function says whether its effects are confirmed."""

    kind: RowKind
    add: Callable[[Project, Data, Actor, bool], Any]
    change: Callable[[Project, int, Data, Actor, bool], Any]
    remove: Callable[[Project, int, Actor, bool], None]


FACTOR_LIST = EditableList(FACTOR_ROWS, add_factor, change_factor, remove_factor)
FAILURE_MODE_LIST = EditableList(FAILURE_MODE_ROWS, add_failure_mode, change_failure_mode, remove_failure_mode)
EXPERT_LIST = EditableList(EXPERT_ROWS, add_expert, change_expert, remove_expert)
ACTION_LIST = EditableList(ACTION_ROWS, add_action, change_action, remove_action)
RERATING_LIST = EditableList(RERATING_ROWS, add_rerating, change_rerating, remove_rerating)
