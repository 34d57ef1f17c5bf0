"""The engine's kernels against other libraries, in one process and on the same data."""

import importlib.util
from collections.abc import Callable, Iterator
from functools import partial
from importlib.metadata import distribution
from typing import Any

import numpy as np
import pymcdm
from pyrepo_mcda import mcda_methods as pyrepo
from pyrepo_mcda.mcda_methods.multimoora import MULTIMOORA_FMF, MULTIMOORA_RP, MULTIMOORA_RS

from benchmarks.figures import Figure, seconds
from engine.methods.multimoora import multimoora, partial_scores
from engine.methods.topsis import topsis
from engine.methods.vikor import vikor
from engine.numeric import Array, blocks
from engine.ranks import rank

OURS = {"TOPSIS": topsis, "VIKOR": vikor}
BENEFIT = np.ones(4, dtype=int)


def _table(rows: int) -> Array:
    """Each column holds the same values, so that the libraries' different normalisations agree."""
    chance = np.random.default_rng(1)
    values = chance.uniform(1, 10, rows)
    return np.column_stack([chance.permutation(values) for _ in range(4)])


def _pydecision(name: str) -> Any:
    """Its package imports clients of language models, so the one file is loaded alone."""
    path = distribution("pyDecision").locate_file(f"pyDecision/algorithm/{name}.py")
    spec = importlib.util.spec_from_file_location(name, str(path))
    spec.loader.exec_module(module := importlib.util.module_from_spec(spec))
    return getattr(module, f"{name}_method")


def _peers(method: str, table: Array) -> dict[str, Callable[[Array], Any]]:
    types, words = (BENEFIT, ["max"] * 4) if method == "TOPSIS" else (-BENEFIT, ["min"] * 4)
    return {
        "pymcdm": partial(getattr(pymcdm.methods, method)(), table, types=types, validation=False),
        "pyDecision": partial(_pydecision(method.lower()), table, criterion_type=words, graph=False, verbose=False),
        "pyrepo-mcda": partial(getattr(pyrepo, method)(), table, types=types),
    }


def _scores(given: Any) -> Array:
    """pyDecision's VIKOR gives sorted pairs of number and Q."""
    return given[2][np.argsort(given[2][:, 0]), 1] if isinstance(given, tuple) else given


def _against(method: str, table: Array, weights: Array, ours: Callable[[], Array], runs: int) -> tuple[float, str]:
    peers, own, times = _peers(method, table), np.atleast_2d(ours()), {}
    for name, peer in peers.items():
        np.testing.assert_allclose([_scores(peer(row)) for row in weights], own, rtol=0, atol=1e-9)
        times[name] = seconds(lambda peer=peer: [peer(row) for row in weights], runs)
    fastest, own_time = min(times, key=times.get), seconds(ours, 3 * runs)
    return times[fastest] / own_time, f"{1000 * own_time:.3g} ms; {fastest} {1000 * times[fastest]:.3g} ms"


def draws() -> Iterator[Figure]:
    table, weights = _table(200), np.random.default_rng(2).dirichlet(np.ones(4), 10_000)
    for method, kernel in OURS.items():

        def ours(kernel: Any = kernel) -> Array:
            scores = np.empty((len(weights), len(table)))
            for batch in blocks(len(weights), table.size, 200_000):  # as the sweeps do
                scores[batch] = kernel(table, weights[batch])
            return scores

        faster, note = _against(method, table, weights, ours, 3)
        yield Figure(f"{method}, 10,000 weight draws on 200 × 4", faster, "times", least=20, note=note)


def single() -> Iterator[Figure]:
    table, weights = _table(10_000), np.array([0.4, 0.3, 0.2, 0.1])
    for method, kernel in OURS.items():
        faster, note = _against(method, table, weights[None], partial(kernel, table, weights), 51)
        yield Figure(f"{method}, once on 10,000 × 4", faster, "times", least=1, note=note)


def dominance() -> Iterator[Figure]:
    table, weights = _table(1000), np.full(4, 0.25)
    parts = [
        sign * part()(table, weights, BENEFIT)
        for part, sign in ((MULTIMOORA_RS, 1), (MULTIMOORA_RP, -1), (MULTIMOORA_FMF, 1))
    ]
    parts[2] = np.log(parts[2])  # its products are smaller than the tolerance for ties
    np.testing.assert_array_equal(rank(np.array(parts)), rank(partial_scores(table, weights)))
    theirs, ours = (
        seconds(lambda: pyrepo.MULTIMOORA()(table, weights, BENEFIT), 5),
        seconds(lambda: multimoora(table, weights), 15),
    )
    note = f"{1000 * ours:.3g} ms; pyrepo-mcda {1000 * theirs:.3g} ms"
    yield Figure("MULTIMOORA with dominance on 1,000 × 4", theirs / ours, "times", least=8, note=note)
