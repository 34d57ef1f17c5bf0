"""Each cell's pooled rating, as a value on the project's scale."""

import numpy as np

from engine.scales import SCALES, AnswerBook, Value
from fmeaweb.document import schema as doc
from fmeaweb.document.before_after import stages_of
from fmeaweb.document.which_count import Counted, count_answers

Cell = tuple[str, str]  # the keys of a failure mode and a factor


_PLACES = 12  # enough that a mean which is read back gives the same ranks


def pooled_answers(counted: Counted) -> dict[Cell, Value]:
    """The experts' weighted mean in each cell that has an answer: a number, a term, or shares of terms."""
    document = counted.document
    scale, weights = SCALES[document.scale], {expert.key: expert.weight for expert in document.experts}
    ratings = [r for r in counted.ratings if r.value is not None and weights[r.expert] > 0]
    book, cells = AnswerBook(scale), dict[Cell, int]()
    places = np.array([cells.setdefault((r.failure_mode, r.factor), len(cells)) for r in ratings], dtype=np.intp)
    codes, say = [book.code(r.value) for r in ratings], np.array([weights[r.expert] for r in ratings])
    totals = np.array([np.bincount(places, say * column[codes], len(cells)) for column in book.shares.T]).T
    shares = totals / totals.sum(axis=1, keepdims=True)
    if scale.numeric:
        means = (shares @ scale.positions).round(_PLACES).tolist()
        return {cell: int(mean) if mean.is_integer() else mean for cell, mean in zip(cells, means, strict=True)}
    splits = ({term: share for term, share in zip(scale.terms, row, strict=True) if share} for row in shares.tolist())
    return {cell: split if len(split) > 1 else next(iter(split)) for cell, split in zip(cells, splits, strict=True)}


def pooled_stages(document: doc.Document) -> tuple[dict[Cell, Value], dict[Cell, Value]]:
    """Before the actions; and after them, for the failure modes that were rated again."""
    before, after, sources = stages_of(count_answers(document))
    later = {cell: value for cell, value in pooled_answers(after).items() if cell[0] in sources} if sources else {}
    typed = {(r.failure_mode, key): value for r in document.reratings for key, value in r.values.items()}
    return pooled_answers(before), typed | later
