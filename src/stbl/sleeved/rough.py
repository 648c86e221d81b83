"""The resistance of one sleeved column under many bows, quickly enough to search among them."""

import math
from dataclasses import replace

import numpy as np

from stbl.columns.imperfections import WAVES
from stbl.mechanics.elastic_pair import ElasticPair, State
from stbl.mechanics.elastic_path import NEAR_CEILING
from stbl.mechanics.pair import Pair
from stbl.sleeved.peak import ROUGH, run_on

_LEAST_ELEMENTS, _PER_HALF_WAVE, _MOST_ELEMENTS, _SHARPNESS = 40.0, 14.0, 240.0, 40.0
# A step raises the load by this part. Where the core would jump by a part of the gap, it is shortened so many times.
_STRIDE, _JUMP, _MOST_CUTS = 0.22, 0.6, 2
_FIRST_STRIDE = 0.7  # of the Euler load, or of the top of the path if that is lower
_BISECTIONS = 4


class _AnyBows:
    """One model that is bowed anew for each candidate, since building a model costs more than loading it."""

    def __init__(self, pair: Pair, nodes: np.ndarray) -> None:
        def bowed(sizes: np.ndarray) -> ElasticPair:
            return ElasticPair(replace(pair, bow=tuple(sizes[:WAVES]), outer_bow=sizes[WAVES]), nodes)

        self._model = bowed(np.zeros(WAVES + 1))
        self._arrays = [array.reshape(-1) for array in self._model.linear_in_the_bows]
        self._straight = np.concatenate(self._arrays)
        units = np.array([np.concatenate(bowed(unit).linear_in_the_bows, axis=None) for unit in np.eye(WAVES + 1)])
        self._rates = np.subtract(units, self._straight, out=np.zeros_like(units), where=np.isfinite(units))

    def unloaded(self, pair: Pair) -> State:
        """Its model holds only until the next call."""
        values = self._straight + np.array((*pair.bow, pair.outer_bow)) @ self._rates
        for array in self._arrays:
            array[:], values = values[: len(array)], values[len(array) :]
        return self._model.equilibrium(0.0, self._model.unloaded())


class FirstYields:
    def __init__(self, pair: Pair, ceiling: float) -> None:
        self.top = min(NEAR_CEILING * ceiling, pair.squash_load)
        self._euler_load, self._jump = pair.euler_load, _JUMP * pair.gap or math.inf
        elements = min(max(_PER_HALF_WAVE * math.sqrt(self.top / pair.euler_load), _LEAST_ELEMENTS), _MOST_ELEMENTS)
        self._bows = _AnyBows(pair, pair.nodes(elements, _SHARPNESS, least=2))

    def __call__(self, pair: Pair, enough: float) -> float:
        """`enough`, or the top of the path, if nothing has yielded by then."""
        state, top = self._bows.unloaded(pair), min(self.top, enough)
        if state.stress_ratio > 1:
            return 0.0
        while state.load < top:
            following = self._step(state, top)
            if following.stress_ratio > 1:
                return _yield_between(state, following)
            state = following
        return top

    def _step(self, state: State, top: float) -> State:
        stride = _STRIDE * state.load or _FIRST_STRIDE * min(self._euler_load, top)
        for _ in range(_MOST_CUTS if state.load else 0):
            if following := state.model.settle(min(state.load + stride, top), state.unknowns, self._jump):
                return following
            stride /= 2
        return state.model.equilibrium(min(state.load + stride, top), state.unknowns)


def _yield_between(below: State, above: State) -> float:
    for _ in range(_BISECTIONS):
        middle = below.model.equilibrium((below.load + above.load) / 2, below.unknowns)
        below, above = (below, middle) if middle.stress_ratio > 1 else (middle, above)
    share = (1 - below.stress_ratio) / (above.stress_ratio - below.stress_ratio)
    return below.load + share * (above.load - below.load)


class Peaks:
    def __init__(self, pair: Pair, ceiling: float) -> None:
        self.top = min(ceiling, pair.squash_load)

    def __call__(self, pair: Pair, enough: float) -> float:
        run = run_on(pair, self.top, ROUGH, enough)
        return min(enough if run.path.failure else run.resistance, enough, self.top)
