"""Changing a project's own fields."""

from collections.abc import Mapping
from typing import Any

from fmeaweb.projects.access import editing
from fmeaweb.projects.changing import change_fields
from fmeaweb.projects.history import Actor
from fmeaweb.projects.models import Project
from fmeaweb.workflows.rescaling import rescale


def change_project(project: Project, data: Mapping[str, Any], actor: Actor, confirmed: bool = False) -> None:
    with editing(project):
        old_scale = project.rating_scale
        change_fields(project, data, actor)
        if project.rating_scale != old_scale:
            rescale(project, old_scale, project.rating_scale, confirmed)
