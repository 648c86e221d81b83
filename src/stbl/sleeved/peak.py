"""The peak load of a sleeved column, on meshes that are refined until two agree.

A point of contact hops from node to node, which puts teeth on the load, so one mesh alone is not believed. Where the
core touches at a few places, only those are refined at first.
"""

import math

import numpy as np

from stbl.columns.analysis import Run
from stbl.mechanics import mesh
from stbl.mechanics.banded import Array
from stbl.mechanics.nonlinear_pair import NonlinearPair
from stbl.mechanics.pair import Pair
from stbl.mechanics.shortening_path import assemble, find_peak, mesh_for

ROUGH = 0.5
_REFINEMENTS = (1.0, 2.0, 3.0)
# Two peaks agree within the first part. Fine ones that differ by the second are both reported.
_AGREED, _NOTABLE = 0.003, 0.025
_CLEARLY = 1.05
# Elements beside a node that touches above this part of the peak are cut into so many, if that adds few enough.
_NEAR_PEAK, _PARTS, _MOST_ADDED = 0.97, 5, 30
_TEETH = 0.02  # the most by which that is expected to lower the rough peak


def _run(pair: Pair, scale: float, nodes: Array, enough: float) -> Run:
    model = NonlinearPair(pair, nodes, plastic=True)
    return Run(model, find_peak(model, assemble(model, model.unassembled, (0.0, 0.0)), scale, enough))


def run_on(pair: Pair, ceiling: float, refinement: float, enough: float = math.inf) -> Run:
    scale = min(ceiling, pair.squash_load)
    return _run(pair, scale, mesh_for(pair, scale, refinement), enough)


def _finer_at_contacts(rough: Run) -> Array:
    model, layout = rough.model, rough.model.layout
    near_peak = [state for state in rough.path.states if state.load > _NEAR_PEAK * rough.highest]
    touching = np.any([layout.walls_touched(state.unknowns, model.fit.bounds) for state in near_peak], axis=0)
    touching[[layout.first, layout.last]] = False  # the connections
    lengths = np.diff(model.nodes)
    parts = np.maximum(np.round(_PARTS * lengths / lengths.max()), 1).astype(np.intp)
    return mesh.subdivide(model.nodes, np.where(touching[:-1] | touching[1:], parts, 1))


def _confirmed_at_contacts(rough: Run, ceiling: float, enough: float) -> Run | None:
    """None where refining the contacts alone would not do."""
    pair = rough.model.pair
    if rough.path.failure or not pair.gap or not 0 < rough.highest <= enough:
        return None
    nodes = _finer_at_contacts(rough)
    if not 0 < len(nodes) - len(rough.model.nodes) <= _MOST_ADDED:
        return None
    finer = _run(pair, min(ceiling, pair.squash_load), nodes, enough)
    return finer if not finer.path.failure and -_TEETH < finer.highest / rough.highest - 1 <= _AGREED else None


def plastic_run(pair: Pair, ceiling: float, lowest: float = math.inf) -> Run:
    """A plane that clearly passes the `lowest` peak of the others is not followed to its own."""
    enough = _CLEARLY * lowest
    runs = [run_on(pair, ceiling, ROUGH, enough)]
    if confirmed := _confirmed_at_contacts(runs[0], ceiling, enough):
        return confirmed
    for refinement in _REFINEMENTS:
        runs.append(run_on(pair, ceiling, refinement, enough))
        before, last = runs[-2:]
        is_sound = not (before.path.failure or last.path.failure)
        if is_sound and (last.highest > enough or abs(before.highest / last.highest - 1) <= _AGREED):
            break
    fine = sorted((run for run in runs[1:] if not run.path.failure), key=lambda run: run.highest) or runs[-1:]
    is_spread = enough > fine[-1].highest > (1 + _NOTABLE) * fine[0].highest
    return fine[0]._replace(other_peak=fine[-1].highest if is_spread else None)
