"""One root finder, because importing `scipy.optimize` would triple the start-up time."""

import math
from collections.abc import Callable

_MOST_DOUBLINGS = 60


def crossing(
    excess: Callable[[float], float], below: tuple[float, float], above: tuple[float, float], tolerance: float
) -> float:
    """The last x before `excess` turns positive, from a bracket of two (x, excess) pairs. It may jump there.

    The Illinois method, with bisection whenever the bracket shrinks too slowly.
    """
    (low, at_low), (high, at_high) = below, above
    side, width = 0, 2 * (high - low)
    for count in range(200):
        if high - low <= tolerance:
            break
        trial = low - at_low * (high - low) / (at_high - at_low)
        if count % 3 == 2:
            trial, width = (low + high) / 2 if high - low > width / 4 else trial, high - low
        trial = min(max(trial, low + tolerance / 2), high - tolerance / 2)
        value = excess(trial)
        if value > 0:
            high, at_high, at_low, side = trial, value, at_low / (2 if side > 0 else 1), 1
        else:
            low, at_low, at_high, side = trial, value, at_high / (2 if side < 0 else 1), -1
    return low


def where_one(usage: Callable[[float], float], tolerance: float = 1e-9) -> float:
    """The factor at which a usage that grows with it reaches 1; infinite if it never does."""
    if (first := usage(1.0)) == 0:
        return math.inf
    below = above = 1 / first
    at_below = at_above = usage(below) - 1
    if abs(at_below) < tolerance:  # as for any usage that is proportional
        return below
    for _ in range(_MOST_DOUBLINGS):
        if at_below > 0:
            above, at_above, below = below, at_below, below / 2
            at_below = usage(below) - 1
        elif at_above <= 0:
            below, at_below, above = above, at_above, above * 2
            at_above = usage(above) - 1
        else:
            return crossing(lambda factor: usage(factor) - 1, (below, at_below), (above, at_above), tolerance * below)
    return 0.0 if at_below > 0 else math.inf
