"""A path past its peak, by arc length in the displacements (Riks's normal plane).

Each step goes on as the last one did, and Newton's corrections stay square to that direction while the load factor is
free. The tangent's negative pivots are counted in every state: one that appears while the factor still rises is a
bifurcation, which ends the path. A step that hides the peak, or that does not converge, is taken again, shorter.

States are converged loosely, for speed. If steps keep failing, the last state is to blame: it is converged strictly
or given up, and so are all that follow.
"""

import math
from collections.abc import Callable
from typing import Any, Literal, NamedTuple

import numpy as np

from stbl.errors import SolverError
from stbl.mechanics import banded
from stbl.mechanics.banded import Array

Ending = Literal["peak", "bifurcation", "plateau", "limit", "enough"]

# A state is converged at a correction of these parts of the step and of the factor.
_CONVERGED, _FACTOR_CONVERGED = 0.02, 2e-3
_MOST_ITERATIONS, _USUAL_ITERATIONS, _MOST_STEPS = 10, 4, 300
# A strict state is this many times as exact, and may take this many times the iterations.
_STRICTER, _LONGER = 30.0, 3
_DIVERGED = 3.0  # a correction over the step
_FAILURES = 3  # in a row, after which the last state is doubted
# The first step, and the most that any step may promise, as parts of the expected peak.
_FIRST_STEP, _LONGEST_GAIN = 0.45, 0.2
_LENGTHEN, _SHORTEN = 2.0, 3.0
# The peak is resolved when the step to it promised under this part of the factor.
_RESOLVED = 0.012
# The path is left when the factor has fallen by this part, or after so many steps downhill.
_DROP, _STEPS_DOWN = 0.03, 3
# A factor that gains under this part while the displacements grow by this ratio is on a plateau.
_LEVEL, _PLATEAU = 0.004, 1.5
_SHORTEST = 1e-5  # of the way so far


class Balance(NamedTuple):
    residual: Array
    tangent: Array
    loads: Array  # the rate of the residual with the factor
    memory: Any  # what the next step starts from


class State(NamedTuple):
    factor: float
    moved: Array
    memory: Any
    is_stable: bool
    iterations: int = 0


class Path(NamedTuple):
    states: list[State]
    ending: Ending

    @property
    def highest(self) -> State:
        return max(self.states, key=lambda state: state.factor)


class Problem(NamedTuple):
    balance: Callable[[Array, float, Any], Balance]  # of displacements, a factor, and the last state's memory
    weights: Array  # of the displacements, in the arc length
    is_beyond_limits: Callable[[State], bool]
    watch: Callable[[State], None]


class _Attempt(NamedTuple):
    state: State | None  # None if it did not converge
    rate: Array  # of the displacements with the factor
    met_instability: bool


def _length(problem: Problem, moved: Array) -> float:
    return math.sqrt(float((problem.weights * moved) @ moved))


def _correct(
    problem: Problem, last: State, moved: Array, factor: float, is_strict: bool, at_fixed_factor: bool = False
) -> _Attempt:
    """The state near a guess."""
    met_instability = False
    normal, free = problem.weights * (moved - last.moved), np.zeros(len(moved), dtype=bool)
    step, before, exactness = _length(problem, moved - last.moved), math.inf, _STRICTER if is_strict else 1.0
    for iteration in range(1, _MOST_ITERATIONS * (_LONGER if is_strict else 1) + 1):
        balance = problem.balance(moved, factor, last.memory)
        factored = banded.factorise(balance.tangent, free)
        met_instability |= bool(factored.unstable)
        correction, rate = factored.solve(balance.residual), factored.solve(balance.loads)
        change = 0.0 if at_fixed_factor else -float(normal @ correction) / (float(normal @ rate) or math.nan)
        correction += change * rate
        size = _length(problem, correction)
        step = max(step, size) if at_fixed_factor else step
        # Fibres that yield and unload in turn make full corrections cycle.
        damping = 0.5 if is_strict and size > before else 1.0
        moved, factor, before = moved + damping * correction, factor + damping * change, size
        if not size <= _DIVERGED * step or factor < 0:
            break
        if exactness * size <= _CONVERGED * step + 1e-9 and exactness * abs(change) <= _FACTOR_CONVERGED * factor:
            return _Attempt(
                State(factor, moved, balance.memory, not factored.unstable, iteration), rate, met_instability
            )
    return _Attempt(None, rate, met_instability)


def _unloaded(problem: Problem, start: State, is_strict: bool) -> tuple[State, Array]:
    state, rate, _ = _correct(problem, start, start.moved, 0.0, is_strict, at_fixed_factor=True)
    if not (state and state.is_stable):
        raise SolverError("the unloaded member finds no stable state with its residual stresses")
    return state, rate


def _made_sure(problem: Problem, start: State, states: list[State]) -> list[State]:
    """The states, with the last converged strictly, or else without it."""
    *earlier, last = states
    if not earlier:
        return [_unloaded(problem, start, True)[0]]
    found = _correct(problem, earlier[-1], last.moved, last.factor, True).state
    return [*earlier, found] if found and found.is_stable == last.is_stable else earlier


def _ending(problem: Problem, states: list[State]) -> Ending | None:
    top = max(range(len(states)), key=lambda index: states[index].factor)
    highest, last = states[top].factor, states[-1]
    if last.factor < (1 - _DROP) * highest or len(states) - 1 - top >= _STEPS_DOWN:
        return "peak"
    reached = next(state for state in states if state.factor > (1 - _LEVEL) * highest)
    if _length(problem, last.moved - states[0].moved) > _PLATEAU * _length(problem, reached.moved - states[0].moved):
        return "peak" if last.factor < highest else "plateau"
    if problem.is_beyond_limits(last):
        return "peak" if last.factor < highest else "limit"
    return None


def follow(problem: Problem, start: State, expected: float, enough: float = math.inf) -> Path:
    """The path is left once it has passed the factor `enough`. One that gets stuck is followed again, strictly."""
    try:
        return _follow(problem, start, expected, enough, False)
    except SolverError:
        return _follow(problem, start, expected, enough, True)


def _follow(problem: Problem, start: State, expected: float, enough: float, is_strict: bool) -> Path:
    unloaded, direction = _unloaded(problem, start, is_strict)
    states, gain, share, failures = [unloaded], 1.0, _FIRST_STEP * expected, 0
    for _ in range(_MOST_STEPS):
        if failures == _FAILURES:
            states, is_strict, share = _made_sure(problem, start, states), True, share * _SHORTEN
        last, highest = states[-1], max(state.factor for state in states)
        state, _, met_instability = _correct(
            problem, last, last.moved + share * direction, last.factor + share * gain, is_strict
        )
        failures = 0 if state else failures + 1
        is_coarse = share * gain > _RESOLVED * last.factor
        rises = state is not None and state.factor > last.factor
        if state is None or (is_coarse and not (rises and state.is_stable)):
            share /= _SHORTEN
            if share * _length(problem, direction) > _SHORTEST * _length(problem, last.moved - states[0].moved):
                continue
            if last.factor < highest:
                return Path(states, "peak")
            if met_instability and len(states) > 1:  # however short the step
                return Path(states, "bifurcation")
            break
        if rises and not state.is_stable and not last.is_stable and last.factor >= highest:
            return Path(states[:-1], "bifurcation")
        states.append(state)
        problem.watch(state)
        if state.is_stable and state.factor > enough:
            return Path(states, "enough")
        if ending := _ending(problem, states):
            return Path(states, ending)
        direction, gain = state.moved - last.moved, state.factor - last.factor
        share = min(
            _USUAL_ITERATIONS * (1 + is_strict) / state.iterations,
            _LENGTHEN,
            _LONGEST_GAIN * max(expected, highest) / abs(gain or 1e-300),
        )
        share = min(share, 1.0) if rises and not state.is_stable else share
    raise SolverError(f"the path to collapse was followed to a factor of {states[-1].factor:.4g}, and no further")
