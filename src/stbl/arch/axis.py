"""The line of centroids. Points and directions are complex numbers, and the left end is at 0.

A place is a distance along the axis. The curvature is positive where the axis bends toward its inner side.
"""

import math
from abc import ABC, abstractmethod
from functools import cached_property
from typing import Any

import numpy as np

from stbl.mechanics import hermite
from stbl.mechanics.banded import Array
from stbl.mechanics.mesh import element_of
from stbl.mechanics.roots import crossing, where_one

INTERVALS = 256  # of a table, between whose rows cubics are exact to nine digits


def cross(one: Any, two: Any) -> Array:
    return (one.conjugate() * two).imag


def dot(one: Any, two: Any) -> Array:
    return (one.conjugate() * two).real


class Axis(ABC):
    length: float
    angle: float  # in degrees, between the tangents at the two ends

    @abstractmethod
    def slope(self, along: Array) -> Array: ...

    @abstractmethod
    def point(self, along: Array) -> Any: ...

    @abstractmethod
    def curvature(self, along: Array) -> Array: ...

    @abstractmethod
    def curvature_rate(self, along: Array) -> Array: ...

    def tangent(self, along: Array) -> Any:
        """Times i, it is the outward normal."""
        return np.exp(1j * self.slope(along))

    @cached_property
    def _samples(self) -> Array:
        return np.linspace(0.0, self.length, INTERVALS + 1)

    @cached_property
    def chord(self) -> complex:
        return complex(self.point(np.array([self.length]))[0])

    @property
    def span(self) -> float:
        return abs(self.chord)

    @cached_property
    def rise(self) -> float:
        """From the chord."""
        places = np.append(self._samples, self._where_slope_is(math.atan2(self.chord.imag, self.chord.real)))
        return float(np.abs(cross(self.chord, self.point(places))).max()) / self.span

    @property
    def radius(self) -> float | None:
        """Of a circle."""
        return None

    @cached_property
    def sharpest(self) -> float:
        """The largest curvature."""
        return float(np.abs(self.curvature(self._samples)).max())

    def _where_slope_is(self, slope: float) -> list[float]:
        def between(index: int) -> float:
            sign, ends = math.copysign(1.0, excess[index + 1]), self._samples[index : index + 2].tolist()
            low, high = zip(ends, (sign * excess[index : index + 2]).tolist(), strict=True)
            return crossing(lambda at: sign * (self.slope(np.array([at]))[0] - slope), low, high, 1e-13 * self.length)

        excess = self.slope(self._samples) - slope - 1e-14
        return [float(between(index)) for index in np.flatnonzero(excess[:-1] * excess[1:] < 0).tolist()]

    @cached_property
    def uprights(self) -> list[float]:
        return [*self._where_slope_is(math.pi / 2), *self._where_slope_is(-math.pi / 2)]

    @cached_property
    def levels(self) -> list[float]:
        return self._where_slope_is(0.0)

    @cached_property
    def crown(self) -> float:
        """The highest place, or the middle where that is an end."""
        inside = [place for place in self.levels if 0.02 < place / self.length < 0.98]
        top = max(inside, key=lambda place: self.point(np.array([place]))[0].imag, default=self.length / 2)
        return self.length / 2 if abs(top / self.length - 0.5) < 1e-9 else top


class Tabulated(Axis):
    def __init__(self, places: Array, slopes: Array, curvatures: Array) -> None:
        self.length, self.angle = float(places[-1]), math.degrees(slopes[0] - slopes[-1])
        self._places, self._curvatures = places, curvatures
        self._slopes = np.column_stack((slopes, -curvatures))
        steps = np.diff(places)[:, None]
        moves = self.tangent(places[:-1, None] + steps * hermite.GAUSS_POINTS) * steps @ hermite.GAUSS_WEIGHTS
        self._points = np.column_stack((np.append(0.0, moves.cumsum()), np.exp(1j * slopes)))

    def _between(self, table: Array, along: Array) -> Any:
        return hermite.interpolate(self._places, table, np.ravel(along))[:, 0].reshape(np.shape(along))

    def slope(self, along: Array) -> Array:
        return self._between(self._slopes, along)

    def point(self, along: Array) -> Any:
        return self._between(self._points, along)

    def curvature(self, along: Array) -> Array:
        return np.interp(along, self._places, self._curvatures)

    def curvature_rate(self, along: Array) -> Array:
        return (np.diff(self._curvatures) / np.diff(self._places))[element_of(self._places, along)]


def parabola(span: float, rise: float) -> Tabulated:
    sharpest, steepest = 8 * rise / span**2, math.asinh(4 * rise / span)
    turn = np.linspace(steepest, -steepest, INTERVALS + 1)  # the gradient is its sinh
    from_crown = (np.sinh(turn) * np.cosh(turn) + turn) / (2 * sharpest)
    return Tabulated(from_crown[0] - from_crown, np.arctan(np.sinh(turn)), sharpest / np.cosh(turn) ** 3)


def catenary(span: float, rise: float) -> Tabulated:
    steepest = where_one(lambda half: math.sinh(min(half, 50.0) / 2) ** 2 / half * span / rise, 1e-14)
    radius, turn = span / (2 * steepest), np.linspace(steepest, -steepest, INTERVALS + 1)
    gradient = np.sinh(turn)
    return Tabulated(radius * (gradient[0] - gradient), np.arctan(gradient), 1 / (radius * np.cosh(turn) ** 2))
