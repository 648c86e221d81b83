"""A sleeved column with its own bow: the elastic path in each plane, and the run to the peak."""

import math
from dataclasses import replace
from typing import NamedTuple

from stbl.columns.analysis import FirstYield, Run
from stbl.mechanics.profile import Profile
from stbl.sleeved.case import SleevedCase
from stbl.sleeved.history import History
from stbl.sleeved.peak import plastic_run


class Plane(NamedTuple):
    name: str
    history: History
    first_yield: FirstYield | None

    @property
    def elastic_limit(self) -> float:
        """The load up to which nothing is known to yield."""
        return self.first_yield.load if self.first_yield else self.history.top


class Elastic(NamedTuple):
    planes: tuple[Plane, ...]
    governing: Plane
    euler_load: float
    load: float | None

    @property
    def ceiling(self) -> float:
        return min(plane.history.ceiling for plane in self.planes)

    @property
    def first_yield(self) -> FirstYield | None:
        return min((plane.first_yield for plane in self.planes if plane.first_yield), default=None)

    @property
    def state(self) -> Profile | None:
        return self.governing.history.stable_state(self.load)


def elastic_paths(case: SleevedCase, histories: dict[str, History]) -> Elastic:
    euler = min(history.pair.euler_load for history in histories.values())
    load = None if case.load is None else case.load.axial if case.load.ratio is None else case.load.ratio * euler
    planes = tuple(Plane(name, h, h.first_yield() if case.has_strength else None) for name, h in histories.items())
    return Elastic(planes, min(planes, key=lambda plane: _reserve(plane, load)), euler, load)


def _reserve(plane: Plane, load: float | None) -> tuple[float, ...]:
    """Least for the plane that governs."""
    history = plane.history
    if load is not None and not history.stable_state(load):
        return 0, history.ceiling
    if history.pair.inner.strength:
        return 1, plane.elastic_limit
    core = history.pair.inner
    bending = history.profile(load).largest_moment(0) * core.half_depth / core.inertia if load else 0.0
    return 2, -bending, history.ceiling if load is None else 0.0, history.pair.euler_load


def equal_length(history: History) -> History:
    """Of the same column without overhang."""
    pair = history.pair
    if not any(pair.overhang):
        return history
    return History(replace(pair, overhang=(0.0, 0.0), outer_bow=pair.outer_bow * pair.outer_crest))


def plastic_runs(elastic: Elastic) -> dict[str, Run]:
    """By plane. The weakest goes first, since its peak can spare the other most of its run."""
    runs, lowest = {}, math.inf
    for plane in sorted(elastic.planes, key=lambda each: each.history.pair.euler_load):
        runs[plane.name] = run = plastic_run(plane.history.pair, plane.history.ceiling, lowest)
        lowest = min(lowest, run.highest)
    return runs
