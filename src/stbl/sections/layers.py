"""A section as thin layers across its depth, for its plastic properties in the plane."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from stbl.sections.model import Section

_LAYERS = 96


class Layers(NamedTuple):
    """From the inner side to the outer: the area below each level, and its first moment about the centroid."""

    levels: NDArray[np.float64]
    areas: NDArray[np.float64]
    moments: NDArray[np.float64]

    def area_below(self, level: float) -> float:
        return float(np.interp(level, self.levels, self.areas))

    def level_below(self, area: float) -> float:
        return float(np.interp(area, self.areas, self.levels))

    @property
    def plastic_modulus(self) -> float:
        axis = self.level_below(self.areas[-1] / 2)
        index = int(self.levels.searchsorted(axis)) - 1
        last_part = (self.areas[-1] / 2 - self.areas[index]) * (self.levels[index] + axis) / 2
        return float(-2 * (self.moments[index] + last_part))

    @property
    def first_moment(self) -> float:
        """Of the area on one side of the centroid."""
        return float(-self.moments.min())


@lru_cache(maxsize=32)
def layers(section: Section) -> Layers:
    """By Green's theorem over each edge of the outlines, cut off at each level."""
    starts = np.array([point for outline in section.outlines for point in outline])
    ends = np.array([point for outline in section.outlines for point in (*outline[1:], outline[0])])
    slanted = starts[:, 0] != ends[:, 0]
    (x1, y1), (x2, y2) = starts[slanted].T, ends[slanted].T
    corners = np.concatenate((starts[~slanted, 0], [0.0], np.linspace(x1.min(), x1.max(), _LAYERS + 1)))
    levels = np.array(sorted(set(corners.tolist())))
    first, last = np.minimum(x1, levels[:, None]), np.minimum(x2, levels[:, None])
    at_first, at_last = (y1 + (x - x1) * (y2 - y1) / (x2 - x1) for x in (first, last))
    areas = (first - last) * (at_first + at_last) / 2
    moments = (first - last) * (at_first * (2 * first + last) + at_last * (first + 2 * last)) / 6
    return Layers(levels, areas.sum(axis=1), moments.sum(axis=1))
