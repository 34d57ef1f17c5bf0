"""An import, and the changes that it would make to a project."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field

from engine.results import listed
from fmeaweb.document import schema as doc
from fmeaweb.document.merging_ratings import Source
from fmeaweb.text import counted


@dataclass(frozen=True)
class Incoming:
    """An import's document, with what only its reader knows."""

    document: doc.Document
    trusted_keys: Collection[str] = ()  # of failure modes: those that are ours, and no mere row numbers
    source: Source = "sheet"
    edited: Mapping[str, Collection[str]] | None = (
        None  # of a form of ours: by row, the columns changed since; under "", the labels and lines of the header
    )


@dataclass
class Changes:
    """In the keys of the project."""

    matched: dict[str, str] = field(default_factory=dict)  # from the import's keys of failure modes
    new_modes: list[doc.FailureMode] = field(default_factory=list)
    reworded: list[tuple[doc.FailureMode, doc.FailureMode]] = field(default_factory=list)  # old and new
    filled: list[doc.FailureMode] = field(default_factory=list)  # whose empty cells get a text
    worksheet: doc.Worksheet | None = None
    edited_actions: dict[int, doc.Action | None] = field(default_factory=dict)  # by their place in the project
    experts: list[doc.Expert] = field(default_factory=list)
    ratings: list[doc.Rating] = field(default_factory=list)
    replaced: list[tuple[doc.Rating, doc.Rating]] = field(default_factory=list)  # those of them that had an answer
    actions: list[doc.Action] = field(default_factory=list)
    reratings: list[tuple[doc.Rerating | None, doc.Rerating]] = field(default_factory=list)
    affected: list[str] = field(default_factory=list)  # what the user has to confirm

    def counts(self) -> dict[str, int]:
        return {
            "failure_modes": len(self.new_modes),
            "reworded": len(self.reworded),
            "experts": len(self.experts),
            "ratings": len(self.ratings),
            "actions": len(self.actions) + len(self.edited_actions),
            "reratings": len(self.reratings),
        }

    @property
    def adds_text(self) -> bool:
        return bool(self.filled or self.worksheet)

    def moves(self) -> dict[str, tuple[str, str]]:
        """By key, the old and the new item of each failure mode that changes it."""
        return {new.key: (old.item, new.item) for old, new in self.reworded if old.item != new.item}

    def ask(self, which: Sequence[str], noun: str, effect: str) -> None:
        if which:
            self.affected.append(f"{counted(len(which), noun)} would {effect}: {listed(which, most=5)}.")
