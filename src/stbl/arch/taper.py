"""The section along a member, whose dimensions vary linearly with arc length from both ends to the crown.

Sections are made at a few Chebyshev points, and a polynomial through them gives any constant, and its rate.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.polynomial import chebyshev

from stbl.arch.axis import Axis
from stbl.mechanics.banded import Array
from stbl.mechanics.hermite import GAUSS_POINTS, GAUSS_WEIGHTS
from stbl.sections.model import Section
from stbl.sections.taper import between

Height = str | float  # "centroid", "shear_centre", "outer", "inner", or a distance outward from the centroid
_DEGREE = 12


class Sections:
    def __init__(self, axis: Axis, end: Section, crown: Section | None = None) -> None:
        self.end, self.crown, self.is_uniform = end, crown or end, crown is None or crown == end
        self._places = (0.0, axis.crown, axis.length)
        self.shares = np.zeros(1) if self.is_uniform else (1 - np.cos(np.linspace(0.0, np.pi, _DEGREE + 1))) / 2
        inside = [between(end, self.crown, share) for share in self.shares[1:-1].tolist()]
        self.samples = (end,) if self.is_uniform else (end, *inside, self.crown)
        if not self.is_uniform:
            self._fit = np.linalg.inv(chebyshev.chebvander(2 * self.shares - 1, _DEGREE))
        self.depth = max(end.depth, self.crown.depth)
        self.least_depth = min(end.depth, self.crown.depth)

    def share(self, places: Array) -> Array:
        """0 at the ends and 1 at the crown."""
        return np.interp(places, self._places, (0.0, 1.0, 0.0))

    def smooth(self, values: Sequence[Any] | Array, places: Array) -> Any:
        """What has these `values` at the samples, by place."""
        table = np.asarray(values)
        if self.is_uniform:
            return np.full((*places.shape, *table.shape[1:]), table[0])
        return np.tensordot(chebyshev.chebvander(2 * self.share(places) - 1, _DEGREE) @ self._fit, table, 1)

    def rate(self, values: Sequence[Any] | Array, places: Array) -> Any:
        """Its derivative along the axis. At the crown, where that jumps, it is taken as zero."""
        table = np.asarray(values)
        if self.is_uniform:
            return np.zeros((*places.shape, *table.shape[1:]), table.dtype)
        _, crown, length = self._places
        pace = 2 * (places < crown) / crown - 2 * (places > crown) / (length - crown)
        weights = chebyshev.chebvander(2 * self.share(places) - 1, _DEGREE - 1) @ chebyshev.chebder(self._fit)
        return np.tensordot(weights * pace[..., None], table, 1)

    def stepped(self, values: Sequence[float], places: Array) -> Array:
        """For what may jump between two samples: linear between them, or the lower where one is not finite."""
        table = np.array(values, dtype=float)
        if self.is_uniform:
            return np.full(places.shape, table[0])
        share = self.share(places)
        after = self.shares.searchsorted(share).clip(1, _DEGREE)
        lower, known = np.minimum(table[after - 1], table[after]), np.isfinite(table)
        return np.where(
            known[after - 1] & known[after], np.interp(share, self.shares, np.where(known, table, 0.0)), lower
        )

    def nearest(self, place: float) -> int:
        """The number of a sample."""
        return int(np.abs(self.shares - self.share(np.array(place))).argmin())

    def at(self, place: float) -> Section:
        return self.end if self.is_uniform else between(self.end, self.crown, float(self.share(np.array(place))))

    def constant(self, name: str, places: Array) -> Array:
        return self.smooth([getattr(section, name) for section in self.samples], places)

    def levels(self, at: Height) -> list[float]:
        """A height, in each sample."""
        if not isinstance(at, str):
            return [at] * len(self.samples)
        return [(-1 if at == "inner" else 1) * (getattr(section, at, None) or 0.0) for section in self.samples]

    def height(self, at: Height, places: Array) -> Array:
        return self.smooth(self.levels(at), places)

    @property
    def mean_area(self) -> float:
        return float(self.constant("area", GAUSS_POINTS * self._places[1]) @ GAUSS_WEIGHTS)
