"""The peak load of a sleeved column, on meshes that are refined until two agree.

A point of contact hops from node to node, which puts teeth on the load, so one mesh alone is not believed.
"""

import math

from stbl.columns.analysis import Run
from stbl.mechanics.nonlinear_pair import NonlinearPair
from stbl.mechanics.pair import Pair
from stbl.mechanics.shortening_path import assemble, find_peak, mesh_for

ROUGH = 0.5
_REFINEMENTS = (1.0, 2.0, 3.0)
# Two peaks agree within the first part. Fine ones that differ by the second are both reported.
_AGREED, _NOTABLE = 0.003, 0.025
_CLEARLY = 1.05


def run_on(pair: Pair, ceiling: float, refinement: float, enough: float = math.inf) -> Run:
    scale = min(ceiling, pair.squash_load)
    model = NonlinearPair(pair, mesh_for(pair, scale, refinement), plastic=True)
    return Run(model, find_peak(model, assemble(model, model.unassembled, (0.0, 0.0)), scale, enough))


def plastic_run(pair: Pair, ceiling: float, lowest: float = math.inf) -> Run:
    """A plane that clearly passes the `lowest` peak of the others is not followed to its own."""
    enough = _CLEARLY * lowest
    runs = [run_on(pair, ceiling, ROUGH, enough)]
    for refinement in _REFINEMENTS:
        runs.append(run_on(pair, ceiling, refinement, enough))
        before, last = runs[-2:]
        is_sound = not (before.path.failure or last.path.failure)
        if is_sound and (last.highest > enough or abs(before.highest / last.highest - 1) <= _AGREED):
            break
    fine = sorted((run for run in runs[1:] if not run.path.failure), key=lambda run: run.highest) or runs[-1:]
    is_spread = enough > fine[-1].highest > (1 + _NOTABLE) * fine[0].highest
    return fine[0]._replace(other_peak=fine[-1].highest if is_spread else None)
