"""Constants of an open thin-walled section by Vlasov's theory.

Each plate is a rectangle on its mid-line for the area integrals, J = Σbt³/3, and the shear centre and the
warping come from the mid-lines alone.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from stbl.sections.model import Flange, Girder, Outline, Plate, Recipe, Section
from stbl.sections.plates import is_symmetric, join, walls
from stbl.sections.polygon import integrate

Row = tuple[float, ...]  # x1, y1, x2, y2 and the thickness


class Warping(NamedTuple):
    shear_centre: complex
    constant: float
    product: float


def warping(pieces: Sequence[Plate]) -> Warping:
    """For joined pieces, measured from the centroid."""
    sectorial = {pieces[0].start: 0.0}
    for piece in pieces:
        sectorial[piece.end] = sectorial[piece.start] + (piece.start.conjugate() * piece.end).imag

    def integral(integrand: Callable[[complex, float], float]) -> float:
        total = 0.0
        for piece in pieces:  # Simpson's rule is exact for these cubics
            one, two = sectorial[piece.start], sectorial[piece.end]
            middle = integrand((piece.start + piece.end) / 2, (one + two) / 2)
            ends = integrand(piece.start, one) + integrand(piece.end, two)
            total += piece.length * piece.thickness * (ends + 4 * middle) / 6
        return total

    area = integral(lambda z, w: 1.0)
    xx, yy, xy = (
        integral(lambda z, w: z.real**2),
        integral(lambda z, w: z.imag**2),
        integral(lambda z, w: (z * z).imag / 2),
    )
    # Less its mean, since the mid-lines of a rolled section do not have quite its centroid.
    offset = integral(lambda z, w: w) / area
    with_x, with_y = integral(lambda z, w: (w - offset) * z.real), integral(lambda z, w: (w - offset) * z.imag)
    determinant, polar = xx * yy - xy**2, xx + yy
    is_one_line = determinant <= 1e-12 * polar**2
    centre = 0j if is_one_line else complex(with_y * xx - with_x * xy, with_y * xy - with_x * yy) / determinant

    def about_centre(z: complex, w: float) -> float:
        return w - (centre.conjugate() * z).imag

    mean = integral(about_centre) / area
    constant = integral(lambda z, w: (about_centre(z, w) - mean) ** 2)
    if constant < 1e-12 * polar**2 / area:  # all the plates meet in one point
        return Warping(centre, 0.0, 0.0)
    return Warping(centre, constant, integral(lambda z, w: z.real * z.imag * (about_centre(z, w) - mean)))


def _rectangle(plate: Plate) -> Outline:
    across = 0.5j * plate.thickness * (plate.end - plate.start) / plate.length
    corners = (plate.start - across, plate.end - across, plate.end + across, plate.start + across)
    return tuple((corner.real, corner.imag) for corner in corners)


def from_plates(name: str, *rows: Row) -> Section:
    pieces = join([Plate(complex(*row[:2]), complex(*row[2:4]), row[4]) for row in rows])
    centroid = integrate(map(_rectangle, pieces)).centroid
    pieces = [piece.moved(lambda point: point - centroid) for piece in pieces]
    outlines = tuple(map(_rectangle, pieces))
    whole, warp, symmetric = integrate(outlines), warping(pieces), is_symmetric(pieces)
    twisting = [piece.length * piece.thickness**3 / 3 for piece in pieces]
    middles = [(piece.start + piece.end).real / 2 for piece in pieces]
    heights = [x for outline in outlines for x, _ in outline]

    def tidy(distance: float) -> float:
        return distance if abs(distance) > 1e-10 * (max(heights) - min(heights)) else 0.0

    return Section(
        name,
        whole.area,
        whole.xx,
        whole.yy,
        sum(twisting),
        warp.constant,
        warp.product,
        shear_centre=tidy(warp.shear_centre.real),
        wagner=tidy(warp.shear_centre.real - whole.x_polar / (2 * whole.xx)),
        torsion_centre=tidy(sum(j * x for j, x in zip(twisting, middles, strict=True)) / sum(twisting)),
        outer=max(heights),
        inner=-min(heights),
        thickness=max(piece.thickness for piece in pieces),
        walls=walls(pieces),
        outlines=outlines,
        form="plates",
        plates=tuple(pieces),
        is_symmetric=symmetric,
        inertia_product=0.0 if symmetric else whole.xy,
        shear_centre_sideways=0.0 if symmetric else tidy(warp.shear_centre.imag),
        recipe=Recipe(from_plates, rows),
    )


def welded_i(name: str, depth: float, web: float, *flanges: tuple[float, ...] | None) -> Section:
    """The outer flange and then the inner, each (width, thickness); a tee has only one."""
    outer, inner = (Flange(*flange) if flange else None for flange in flanges)
    outer_thickness, inner_thickness = (flange.thickness if flange else 0.0 for flange in (outer, inner))
    top, bottom = depth - outer_thickness / 2, inner_thickness / 2
    rows = [
        (x, -flange.width / 2, x, flange.width / 2, flange.thickness)
        for x, flange in ((top, outer), (bottom, inner))
        if flange
    ]
    section = replace(
        from_plates(name, (bottom, 0.0, top, 0.0, web), *rows),
        form="tee",
        girder=Girder(depth - outer_thickness - inner_thickness, web, outer, inner),
        recipe=Recipe(welded_i, (depth, web, *flanges)),
    )
    if outer and inner:
        return replace(section, form="i", family="welded", flange_width=min(outer.width, inner.width))
    return section


def as_cut(section: Section) -> Section:
    """For its resistance. The mid-line of a welded web runs on into the flanges, which counts that steel twice."""
    if not (section.girder and section.recipe and section.recipe.make is welded_i and section.outer and section.inner):
        return section
    web, faces = section.girder.web, ((section.girder.outer, section.outer), (section.girder.inner, -section.inner))
    # Each overlap, by its middle and its depth.
    overlaps = [(face - math.copysign(0.75 * f.thickness, face), f.thickness / 2) for f, face in faces if f]
    area = section.area - web * sum(depth for _, depth in overlaps)
    shift = -web * sum(level * depth for level, depth in overlaps) / area
    inertia = section.inertia_in_plane - web * sum(depth * level**2 + depth**3 / 12 for level, depth in overlaps)
    holes = (
        tuple((level + x * depth / 2, y * web / 2) for x, y in ((-1, -1), (-1, 1), (1, 1), (1, -1)))
        for level, depth in overlaps
    )
    return replace(
        section,
        area=area,
        inertia_in_plane=inertia - area * shift**2,
        outer=section.outer - shift,
        inner=section.inner + shift,
        walls=tuple(replace(wall, start=wall.start - shift, end=wall.end - shift) for wall in section.walls or ()),
        outlines=tuple(tuple((x - shift, y) for x, y in outline) for outline in (*section.outlines, *holes)),
        recipe=None,
    )
