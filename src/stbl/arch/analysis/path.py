"""The stable large-displacement path of an arch in its plane, up to its first limit or bifurcation point."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from stbl.arch.analysis.frame import Frame
from stbl.errors import SolverError
from stbl.mechanics import banded
from stbl.mechanics.banded import Array

_TOLERANCE = 3e-4
# The path is left at this displacement over the length, or at this rotation.
_FARTHEST, _MOST_TURN = 0.45, 2.5
_MOST_STEPS, _MOST_ITERATIONS = 600, 12
# Newton's method ends at a correction of this part of the displacements, or of the length.
_CONVERGED, _NEGLIGIBLE = 2e-5, 1e-9
# A step moves the arch by a part of its rise, or of how far it is beyond that, and never by more than a part of its
# length. It raises the factor by a part of it.
_OF_RISE, _OF_BEYOND, _OF_LENGTH, _OF_FACTOR = 0.12, 0.3, 0.04, 0.35


class State(NamedTuple):
    factor: float
    moved: Array
    rate: Array  # of the displacements with the factor
    end_forces: Array


class Path(NamedTuple):
    states: list[State]
    is_limited: bool  # the last state is the last stable one, or the last that `beyond` allows


def unloaded(frame: Frame) -> State:
    state = _equilibrium(frame, 0.0, np.zeros(len(frame.held)), math.inf)
    if state is None:
        raise SolverError("the unloaded arch has no stiffness in its plane")
    return state


def _size(frame: Frame, moved: Array) -> float:
    return float(np.abs(moved * frame.levers).max())


def _equilibrium(frame: Frame, factor: float, guess: Array, reach: float) -> State | None:
    """The stable state within `reach` of the guess, by Newton's method."""
    moved, fine = guess, _NEGLIGIBLE * frame.arch.length
    for _ in range(_MOST_ITERATIONS):
        balance = frame.balance(moved, factor)
        stable = banded.stable_factor(balance.tangent, frame.held)
        if stable is None:
            return None
        step = stable.solve(balance.residual)
        if _size(frame, step) <= _CONVERGED * _size(frame, moved) + fine:
            return State(factor, moved + step, stable.solve(balance.rate), balance.end_forces)
        moved = moved + step
        if _size(frame, moved - guess) > reach:
            return None
    return None


def follow(frame: Frame, scale: float, most: float, beyond: Callable[[State], bool] = lambda state: False) -> Path:
    """Under a rising factor, which is expected to matter near `scale` and is not taken past `most`.

    Steps are short in displacement, so that none can leap over a snap-through. The end is found by bisection.
    """
    axis, section = frame.arch.axis, frame.arch.section
    depth = max(axis.rise, math.sqrt(section.inertia_in_plane / section.area))
    states, failed = [unloaded(frame)], math.inf
    for _ in range(_MOST_STEPS):
        last = states[-1]
        farthest = float(np.abs(frame.shifts(last.moved)).max())
        if (
            last.factor >= most
            or farthest > _FARTHEST * axis.length
            or np.abs(last.moved[frame.turns]).max() > _MOST_TURN
        ):
            return Path(states, False)
        reach = min(max(_OF_RISE * depth, _OF_BEYOND * (farthest - depth)), _OF_LENGTH * axis.length)
        stride = min(_OF_FACTOR * max(scale, last.factor), reach / (_size(frame, last.rate) or 1e-300))
        closing = failed - last.factor <= _TOLERANCE * last.factor
        # A long step can fail for want of a good guess, so only the failure of a short one is believed.
        factor = min(last.factor + stride, most, failed if closing else (last.factor + failed) / 2)
        state = _equilibrium(frame, factor, _predict(states, factor), reach)
        if state and not beyond(state):
            states.append(state)
            failed = math.inf if factor >= failed else failed
        elif closing:
            return Path(states, True)
        else:
            failed = factor
    raise SolverError(f"the path in the plane was followed to a factor of {states[-1].factor:.4g}, and came to no end")


def _predict(states: list[State], factor: float) -> Array:
    """Along the tangent, bent as the last step was."""
    last, stride = states[-1], factor - states[-1].factor
    guess = last.moved + stride * last.rate
    if len(states) > 1 and stride < 2 * (taken := last.factor - states[-2].factor):
        guess += (states[-2].moved - last.moved + taken * last.rate) * (stride / taken) ** 2
    return guess
