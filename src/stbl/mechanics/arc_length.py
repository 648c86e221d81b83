"""A path past its peak, by arc length in the displacements (Riks's normal plane).

Each step goes on as the last one did, and Newton's corrections stay square to that direction while the load factor is
free. The tangent's negative pivots are counted in every state: one that appears while the factor still rises is a
bifurcation, which ends the path. A step that hides the peak, or that does not converge, is taken again, shorter.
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
_MOST_ITERATIONS, _USUAL_ITERATIONS, _MOST_STEPS = 10, 4, 150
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


def _length(problem: Problem, moved: Array) -> float:
    return math.sqrt(float((problem.weights * moved) @ moved))


def _correct(
    problem: Problem, last: State, moved: Array, factor: float, at_fixed_factor: bool = False
) -> tuple[State, Array] | None:
    """The state near a guess, and the rate of its displacements with the factor."""
    normal, free = problem.weights * (moved - last.moved), np.zeros(len(moved), dtype=bool)
    step = _length(problem, moved - last.moved)
    for iteration in range(1, _MOST_ITERATIONS + 1):
        balance = problem.balance(moved, factor, last.memory)
        factored = banded.factorise(balance.tangent, free)
        correction, rate = factored.solve(balance.residual), factored.solve(balance.loads)
        change = 0.0 if at_fixed_factor else -float(normal @ correction) / float(normal @ rate)
        correction += change * rate
        size, moved, factor = _length(problem, correction), moved + correction, factor + change
        step = step or size
        if not size <= 3 * step or factor < 0:
            return None
        if size <= _CONVERGED * step + 1e-9 and abs(change) <= _FACTOR_CONVERGED * factor:
            return State(factor, moved, balance.memory, not factored.unstable, iteration), rate
    return None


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
    """The path is left once it has passed the factor `enough`."""
    settled = _correct(problem, start, start.moved, 0.0, at_fixed_factor=True)
    if settled is None or not settled[0].is_stable:
        raise SolverError("the unloaded member finds no stable state with its residual stresses")
    states, direction, gain, share = [settled[0]], settled[1], 1.0, _FIRST_STEP * expected
    for _ in range(_MOST_STEPS):
        last, highest = states[-1], max(state.factor for state in states)
        found = _correct(problem, last, last.moved + share * direction, last.factor + share * gain)
        state = found[0] if found else None
        is_coarse = share * gain > _RESOLVED * last.factor
        rises = state is not None and state.factor > last.factor
        if state is None or (is_coarse and not (rises and state.is_stable)):
            share /= _SHORTEN
            if share * _length(problem, direction) > _SHORTEST * _length(problem, last.moved - states[0].moved):
                continue
            if last.factor < highest:
                return Path(states, "peak")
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
            _USUAL_ITERATIONS / state.iterations,
            _LENGTHEN,
            _LONGEST_GAIN * max(expected, highest) / abs(gain or 1e-300),
        )
        share = min(share, 1.0) if rises and not state.is_stable else share
    raise SolverError(f"the path to collapse was followed to a factor of {states[-1].factor:.4g}, and no further")
