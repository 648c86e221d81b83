"""The resistance of one sleeved column under many bows, quickly enough to search among them."""

import math

import numpy as np

from stbl.mechanics.elastic_pair import ElasticMesh, ElasticPair, State
from stbl.mechanics.elastic_path import NEAR_CEILING
from stbl.mechanics.pair import Pair
from stbl.sleeved.peak import ROUGH, run_on

_LEAST_ELEMENTS, _PER_HALF_WAVE, _MOST_ELEMENTS, _SHARPNESS = 40.0, 14.0, 240.0, 40.0
# A step raises the load by this part. Where the core would jump by a part of the gap, it is shortened so many times.
_STRIDE, _JUMP, _MOST_CUTS = 0.22, 0.6, 2
_BISECTIONS = 4


class FirstYields:
    def __init__(self, pair: Pair, ceiling: float) -> None:
        self.top = min(NEAR_CEILING * ceiling, pair.squash_load)
        elements = _PER_HALF_WAVE * math.sqrt(self.top / pair.euler_load)
        self._mesh = ElasticMesh(pair, pair.nodes(min(max(elements, _LEAST_ELEMENTS), _MOST_ELEMENTS), _SHARPNESS, 2))
        self._rates = self._mesh.stress_rates(pair)[:, None]
        self._in_core = len(self._mesh.layout.nodes) - 1

    def _excess(self, state: State) -> float:
        bending = np.abs(state.model.end_forces(state)[0][:, 1::2]) * self._rates
        bending[: self._in_core] += state.load / state.model.pair.squash_load
        return float(bending.max()) - 1

    def __call__(self, pair: Pair, enough: float) -> float:
        """`enough`, or the top of the path, if nothing has yielded by then."""
        model, top = ElasticPair(pair, self._mesh), min(self.top, enough)
        state = model.equilibrium(0.0, model.unloaded())
        if (below := self._excess(state)) > 0:
            return 0.0
        while state.load < top:
            following = self._step(state, top)
            if (above := self._excess(following)) > 0:
                return self._between(state, below, following.load, above)
            state, below = following, above
        return top

    def _step(self, state: State, top: float) -> State:
        model, pair = state.model, state.model.pair
        stride = _STRIDE * state.load or 0.7 * min(pair.euler_load, top)
        for _ in range(_MOST_CUTS if state.load else 0):
            if following := model.settle(min(state.load + stride, top), state.unknowns, _JUMP * pair.gap or math.inf):
                return following
            stride /= 2
        return model.equilibrium(min(state.load + stride, top), state.unknowns)

    def _between(self, state: State, below: float, high: float, above: float) -> float:
        for _ in range(_BISECTIONS):
            middle = state.model.equilibrium((state.load + high) / 2, state.unknowns)
            if (excess := self._excess(middle)) > 0:
                high, above = middle.load, excess
            else:
                state, below = middle, excess
        return state.load + (high - state.load) * below / (below - above)


class Peaks:
    def __init__(self, pair: Pair, ceiling: float) -> None:
        self.top = min(ceiling, pair.squash_load)

    def __call__(self, pair: Pair, enough: float) -> float:
        run = run_on(pair, self.top, ROUGH, enough)
        return min(enough if run.path.failure else run.resistance, enough, self.top)
