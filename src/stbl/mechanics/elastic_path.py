"""The stable elastic states of a pair under a rising load, through any contact and any snap.

Each step starts from the last state and may move the beams only a little within the gap. A step that would move
them farther is shortened; if even a very short one would, the column has snapped, and descends to its next state.
"""

import math
from bisect import bisect_right
from collections.abc import Iterator
from typing import NamedTuple

from stbl.mechanics.elastic_pair import ElasticPair, State, sharpen
from stbl.mechanics.pair import Pair
from stbl.mechanics.profile import Profile

# The deflection has no bound at the overall buckling load, so the path ends at this part of it.
NEAR_CEILING = 0.98
# Above this multiple of the Euler load the path has so many waves that it is followed more coarsely.
_MANY_WAVES = 40.0
_SHARP_CURVES = 12.0  # the multiple of the Euler load up to which the rows of a curve have full accuracy
_BASE_ELEMENTS, _SHARPNESS = 96, 200
# A step moves the beams by this part of the gap at most, unless the mesh is too coarse to show so little.
_MOST_JUMP = 0.2
# A step covers at most this part of the way to the ceiling.
_APPROACH = 0.4
_SHORTEN, _LENGTHEN = 2.5, 1.5


class Step(NamedTuple):
    state: State
    snapped: bool


class _Strides(NamedTuple):
    """As parts of the load."""

    longest: float
    snap: float  # a jump within a step this short is a snap


_USUAL, _AMONG_MANY_WAVES = _Strides(0.08, 0.002), _Strides(0.25, 0.05)


def half_waves(pair: Pair, load: float) -> float:
    return max(math.sqrt(load / pair.euler_load), float(len(pair.bow)), 1.0)


def _elements(pair: Pair, load: float) -> int:
    """24 to a half-wave, thinning to 9. The mesh changes only by doubling, so that every contact keeps its node."""
    waves = half_waves(pair, load)
    wanted = min(24 * waves, max(2 * _BASE_ELEMENTS, 9 * waves))
    return _BASE_ELEMENTS * 2 ** max(math.ceil(math.log2(wanted / _BASE_ELEMENTS)), 0)


def _allowed_jump(pair: Pair, load: float, elements: int) -> float:
    """A contact that hops to the next node is no snap."""
    return pair.gap * max(_MOST_JUMP, math.tau * half_waves(pair, load) / elements) or math.inf


def follow(pair: Pair, start: Profile | None, ceiling: float) -> Iterator[Step]:
    """States from `start`, or from no load, until the load nears `ceiling`."""
    elements = _elements(pair, start.load if start else 0.0)
    model = ElasticPair(pair, pair.nodes(elements, _SHARPNESS))
    state = model.equilibrium(start.load, model.imitate(start)) if start else model.equilibrium(0.0, model.unloaded())
    yield Step(state, False)

    stride, euler = math.inf, pair.euler_load
    while state.load < NEAR_CEILING * ceiling:
        strides = _AMONG_MANY_WAVES if state.load > _MANY_WAVES * euler else _USUAL
        scale, left = max(state.load, min(euler, ceiling)), ceiling - state.load
        stride = min(stride, strides.longest * scale, _APPROACH * left)
        load = state.load + stride
        if _elements(pair, state.load) > elements:  # the shape shifts when the mesh changes, which is no snap
            elements = _elements(pair, state.load)
            model = ElasticPair(pair, pair.nodes(elements, _SHARPNESS))
            state = model.equilibrium(state.load, model.adopt(state))
        following = model.settle(load, state.unknowns, _allowed_jump(pair, load, elements))
        if following is None and stride > strides.snap * min(scale, 3 * left):
            stride /= _SHORTEN
            continue
        state = following or model.equilibrium(load, state.unknowns)
        yield Step(state, following is None)
        stride = stride * _LENGTHEN if following else math.inf


def refined(state: State) -> Profile:
    """To full accuracy, which takes 44 elements to a half-wave."""
    return sharpen(state, max(128.0, 44 * half_waves(state.model.pair, state.load))).profile()


def for_a_curve(state: State) -> Profile:
    """Among many waves a fine mesh takes seconds to settle, and no design goes there."""
    return refined(state) if state.load <= _SHARP_CURVES * state.model.pair.euler_load else state.profile()


def profile_at(steps: list[Step], load: float) -> Profile:
    """The state at any load within or just beyond the steps."""
    before = steps[max(bisect_right(steps, load, key=lambda step: step.state.load) - 1, 0)].state
    return refined(before.model.equilibrium(load, before.unknowns))
