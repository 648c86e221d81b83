"""Area integrals over outlines, by Green's theorem."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from stbl.sections.model import Outline, Point


class Integrals(NamedTuple):
    """All but the first two are about the centroid. `x_polar` is for a shape that is symmetric about y = 0."""

    area: float
    centroid: complex
    xx: float
    yy: float
    xy: float
    x_polar: float  # ∫x(x² + y²)dA


def integrate(outlines: Iterable[Outline]) -> Integrals:
    area = first = sideways = xx = yy = xy = cubic = 0.0
    for outline in outlines:
        for (x1, y1), (x2, y2) in zip(outline, (*outline[1:], outline[0]), strict=True):
            cross = x1 * y2 - x2 * y1
            area += cross / 2
            first += cross * (x1 + x2) / 6
            sideways += cross * (y1 + y2) / 6
            xx += cross * (x1 * x1 + x1 * x2 + x2 * x2) / 12
            yy += cross * (y1 * y1 + y1 * y2 + y2 * y2) / 12
            xy += cross * (x1 * (2 * y1 + y2) + x2 * (y1 + 2 * y2)) / 24
            cubic += cross * (x1 + x2) * (x1 * x1 + x2 * x2) / 20
            cubic += cross * (y1 * y1 * (3 * x1 + x2) + 2 * y1 * y2 * (x1 + x2) + y2 * y2 * (x1 + 3 * x2)) / 60
    x, y = (moment / area if abs(moment) > 1e-9 * area else 0.0 for moment in (first, sideways))
    product = xy - area * x * y
    return Integrals(
        area,
        complex(x, y),
        xx - area * x**2,
        yy - area * y**2,
        product if abs(product) > 1e-12 * (xx + yy) else 0.0,
        cubic - x * (3 * xx + yy) + 2 * area * x**3,
    )


def rounded(corners: list[tuple[float, float, float]], segments: int = 16) -> Outline:
    """An outline from its corners (x, y, radius)."""
    points: list[Point] = []
    for (xa, ya, _), (x, y, radius), (xb, yb, _) in zip(
        [corners[-1], *corners[:-1]], corners, [*corners[1:], corners[0]], strict=True
    ):
        arriving, leaving = math.atan2(y - ya, x - xa), math.atan2(yb - y, xb - x)
        turn = math.remainder(leaving - arriving, math.tau)
        if radius == 0 or turn == 0:
            points.append((x, y))
            continue
        setback, arm = radius * math.tan(abs(turn) / 2), math.copysign(radius, turn)
        centre_x = x - setback * math.cos(arriving) - arm * math.sin(arriving)
        centre_y = y - setback * math.sin(arriving) + arm * math.cos(arriving)
        angles = (arriving + turn * step / segments for step in range(segments + 1))
        points += [(centre_x + arm * math.sin(angle), centre_y - arm * math.cos(angle)) for angle in angles]
    return tuple(points)


def is_anticlockwise(outline: Outline) -> bool:
    return sum(x1 * y2 - x2 * y1 for (x1, y1), (x2, y2) in zip(outline, (*outline[1:], outline[0]), strict=True)) > 0
