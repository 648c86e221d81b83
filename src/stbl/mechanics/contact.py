"""Descent to a local minimum of a quadratic energy within bounds. `core/c/contact.c` has the method."""

import math
from ctypes import addressof
from typing import NamedTuple

import numpy as np

from stbl.core.library import FLAG, WHOLE, Record, fields, kernels, pointer
from stbl.errors import SolverError
from stbl.mechanics.banded import Array, unsymmetric_seed

_SETTLED, _OUT_OF_REACH = 0, 1
_FAILURES = {
    2: "the member buckles without limit",
    3: "the stiffness cannot be evaluated",
    4: "the contact between the two members does not settle",
}
_VECTORS = ("direction", "downhill", "load", "product", "resting")


class Bounds(NamedTuple):
    """Equal bounds hold an unknown; infinite ones leave it free."""

    lower: Array
    upper: Array


class Descent(NamedTuple):
    position: Array
    gradient: Array
    settled: bool  # False when the descent was cut short at its radius
    gain: float  # of energy
    farthest: float  # the largest |movement × reach|
    factorisations: int


class _Contact(Record):
    _fields_ = fields(
        "size width wall_count", "", f"walls lower upper metric reach seed factor {' '.join(_VECTORS)} held outcome"
    )


def has_settled(status: int) -> bool:
    """False when a descent was cut short at its radius."""
    if status > _OUT_OF_REACH:
        raise SolverError(_FAILURES[status])
    return status == _SETTLED


class Contact:
    def __init__(self, bounds: Bounds, metric: Array, reach: Array) -> None:
        """`metric`, the elastic stiffness, ranks unstable modes. `reach` weighs each unknown's movement."""
        size, width = self._shape = metric.shape
        self.bounds = lower, upper = Bounds(bounds.lower.copy(), bounds.upper.copy())
        walls = np.flatnonzero((lower < upper) & (upper < np.inf)).astype(WHOLE)
        self._outcome = np.zeros(3)
        self.record = record = _Contact(size, width, len(walls))
        record.attach("walls", walls, walls.shape, WHOLE)
        record.attach("metric", metric, (size, width))
        record.attach("factor", np.empty((size + width, width)), (size + width, width))
        record.attach("held", np.empty(size, FLAG), (size,), FLAG)
        record.attach("outcome", self._outcome, (3,))
        given = {"lower": lower, "upper": upper, "reach": reach, "seed": unsymmetric_seed(size)}
        for name, vector in (*given.items(), *zip(_VECTORS, np.empty((len(_VECTORS), size)), strict=True)):
            record.attach(name, vector, (size,))

    def prescribe(self, unknown: int, value: float | None) -> None:
        """Hold an unknown that has no wall at a value, or with None set it free."""
        self.bounds.lower[unknown] = -math.inf if value is None else value
        self.bounds.upper[unknown] = math.inf if value is None else value

    def feasible(self, unknowns: Array) -> Array:
        return np.minimum(np.maximum(unknowns, self.bounds.lower), self.bounds.upper)

    def descend(self, hessian: Array, gradient: Array, start: Array, radius: float = math.inf) -> Descent:
        """Minimise the quadratic that has this Hessian, and this gradient at the feasible point `start`."""
        shape = self._shape[:1]
        position, slope = np.empty(shape), np.empty(shape)
        status = kernels.contact_descend(
            addressof(self.record),
            pointer(hessian, self._shape),
            pointer(start, shape),
            pointer(gradient, shape),
            radius,
            pointer(position, shape),
            pointer(slope, shape),
        )
        gain, farthest, factorisations = self._outcome.tolist()
        return Descent(position, slope, has_settled(status), gain, farthest, int(factorisations))
