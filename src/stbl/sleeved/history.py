"""The elastic path in one plane: exact while contact is one point at most, then on beam elements."""

from collections.abc import Iterator
from functools import cached_property
from itertools import count

import numpy as np

from stbl.columns.analysis import FirstYield
from stbl.errors import SolverError
from stbl.mechanics.elastic_pair import buckling_load
from stbl.mechanics.elastic_path import NEAR_CEILING, Step, follow, profile_at
from stbl.mechanics.pair import Pair
from stbl.mechanics.profile import Profile
from stbl.mechanics.roots import crossing
from stbl.sleeved.published import PointContact

# In Euler loads: 35 half-waves, where the path is left, and 100, the most that a load may ask for.
_TOP, _MOST = 1200.0, 10_000.0
# With a fixed end the mesh itself buckles a percent or so below the ceiling.
_ALL_BUT = 0.95


class History:
    """The beam elements run only as far as a question needs them."""

    def __init__(self, pair: Pair) -> None:
        self.pair, self.ceiling = pair, buckling_load(pair)
        self.top = min(NEAR_CEILING * self.ceiling, _TOP * pair.euler_load)
        self.exact = exact = PointContact(pair, self.top) if pair.gap else None
        self.handover = exact.last_load if exact else 0.0
        self.top = max(self.top, self.handover)
        self.steps: list[Step] = []
        self._known: dict[float, Profile] = {}

    @cached_property
    def _path(self) -> Iterator[Step]:
        return follow(self.pair, self.exact.profile(self.handover) if self.exact else None, self.ceiling)

    def walk(self, until: float) -> Iterator[Step]:
        """The steps after point contact, up to the first at or beyond a load."""
        for index in count() if until > self.handover or not self.handover else ():
            if index == len(self.steps):
                try:
                    self.steps.append(next(self._path))
                except StopIteration:
                    return
                except SolverError as error:
                    reached = self.steps[-1].state.load if self.steps else self.handover
                    if reached > _ALL_BUT * self.ceiling:
                        self.top = reached
                        return
                    ratio = reached / self.pair.euler_load
                    raise SolverError(
                        f"the elastic path was followed to {ratio:.4g} Euler loads, and then {error}"
                    ) from None
            yield self.steps[index]
            if self.steps[index].state.load >= until:
                return

    def profile(self, load: float) -> Profile:
        if load not in self._known:
            self._known[load] = self._solve(load)
        return self._known[load]

    def stable_state(self, load: float | None) -> Profile | None:
        """None without a load, and at the ceiling or too near it to be found."""
        try:
            return self.profile(load) if load is not None and load < self.ceiling else None
        except SolverError:
            if load and load > _ALL_BUT * self.ceiling:
                return None
            raise

    def _solve(self, load: float) -> Profile:
        if self.exact and self.exact.covers(load):
            return self.exact.profile(load)
        if load > _MOST * self.pair.euler_load:
            raise SolverError(f"the load is over {_MOST:,.0f} times the core's Euler load, beyond what is followed")
        return profile_at(list(self.walk(load)), load)

    def exact_loads(self, each: int) -> list[float]:
        """So many before contact, evenly spaced in deflection, and as many in point contact."""
        if not (self.exact and self.handover):
            return []
        first, shares = self.exact.first.load, np.linspace(0.0, 1.0, each + 1)
        return sorted(
            {*(first * (1 - (1 - shares) ** 2)).tolist(), *np.linspace(first, self.handover, each + 1).tolist()}
        )

    def way_to(self, load: float) -> list[Profile]:
        """States along the path, ending with the one at this load."""
        exact = [self.profile(below) for below in self.exact_loads(8) if below < load]
        return [
            *exact,
            *(step.state.profile() for step in self.walk(load) if step.state.load < load),
            self.profile(load),
        ]

    def first_snap(self) -> float | None:
        if self.exact and self.exact.end and self.exact.end.reason == "snap":
            return self.handover
        if not self.exact:
            return None
        return next((step.state.load for step in self.walk(self.top) if step.snapped), None)

    def first_yield(self) -> FirstYield | None:
        """None if nothing has yielded at the top of the path."""
        pair = self.pair

        def excess(load: float) -> float:
            return self.profile(load).most_stressed(pair)[0] - 1

        def suspects() -> Iterator[tuple[float, bool]]:
            """Loads along the path, and whether the coarse stresses there are near yield."""
            yield from ((load, True) for load in self.exact_loads(4))
            for step in self.walk(self.top):
                if step.state.load > self.handover or not self.handover:
                    yield step.state.load, step.state.profile().most_stressed(pair)[0] > 0.95

        safe: list[float] = []
        for load, near in suspects():
            if near and (above := excess(load)) > 0:
                while safe and (below := excess(safe[-1])) > 0:
                    load, above = safe.pop(), below
                if safe:
                    tolerance = load * (1e-7 if load <= self.handover else 1e-4)
                    load = crossing(excess, (safe[-1], below), (load, above), tolerance)
                    # A snap may be what brings the yield, so the place is that of the state just after.
                    return self._yielding(load, min(load + 2 * tolerance, self.top))
                return self._yielding(0.0, 0.0)
            safe.append(load)
        return None

    def _yielding(self, load: float, after: float) -> FirstYield:
        _, beam, place = self.profile(after).most_stressed(self.pair)
        (start, end), (left, right), slack = self.pair.span, self.pair.overhang, 1e-9 * self.pair.length
        overhung = (left and place <= start + slack) or (right and place >= end - slack)
        return FirstYield(load, "sleeve" if beam else "overhang" if overhung else "core", place)
