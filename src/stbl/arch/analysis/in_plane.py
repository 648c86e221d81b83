"""Buckling in the plane: linear, and along the large-displacement path of the perfect arch."""

import math
from functools import partial
from typing import NamedTuple

import numpy as np

from stbl.arch.analysis.frame import Frame
from stbl.arch.analysis.path import Path, follow
from stbl.arch.analysis.refine import settle
from stbl.arch.analysis.statics import FirstOrder
from stbl.mechanics import banded
from stbl.mechanics.banded import Array
from stbl.mechanics.eigen import lanczos, lowest_factor

# A sliver of compression in a bent or stretched arch "buckles" at such a strain, which means nothing.
_MOST_STRAIN = 100.0
# A path that has passed this multiple of the linear factor is left. Without one, it is this strain that counts.
_FAR_BEYOND, _LARGE_STRAIN = 4.0, 0.01
# Below this rise, in radii of gyration, an arch buckles like a column, in one half-wave.
_COLUMN_LIKE = 2.4
_LANCZOS_STEPS, _MODE_ERROR = 32, 1e-4


class Bifurcation(NamedTuple):
    factor: float | None
    frame: Frame
    shape: Array  # whose largest displacement is 1

    @property
    def largest_moment(self) -> float:
        """That the shape, as a displacement, bends the arch with."""
        small = 1e-7 * self.frame.arch.length
        return float(np.abs(self.frame.balance(small * self.shape, 0.0).end_forces[:, 2::3]).max()) / small


class InPlane(NamedTuple):
    mode: Bifurcation | None = None  # None for a member without compression
    frame: Frame | None = None  # that of the path
    path: Path | None = None

    @property
    def factor(self) -> float | None:
        return self.mode.factor if self.mode else None

    @property
    def limit(self) -> float | None:
        return self.path.states[-1].factor if self.path and self.path.is_limited else None


def must_slide(first: FirstOrder) -> bool:
    """Between held ends, a stated compression would leak away as a flat member bows."""
    section = first.arch.section
    is_flat = first.arch.axis.rise < _COLUMN_LIKE * math.sqrt(section.inertia_in_plane / section.area)
    return bool(first.statics.uniform_compression) and is_flat


def _unit(frame: Frame, shape: Array) -> Array:
    return shape / np.abs(frame.shifts(shape)).max()


def bifurcation(first: FirstOrder, halvings: int, guess: float, sliding: bool = False) -> Bifurcation:
    frame, section, forces = Frame(first.statics, halvings, sliding), first.arch.section, first.forces
    found = lowest_factor(*frame.stiffnesses(), frame.held, guess)
    stress = (
        np.abs(forces.tension) / section.area + np.abs(forces.moment) * section.depth / 2 / section.inertia_in_plane
    )
    if found is None or found[0] * stress.max() > _MOST_STRAIN * first.arch.material.modulus:
        return Bifurcation(None, frame, np.zeros(frame.size))
    return Bifurcation(found[0], frame, _unit(frame, found[1]))


def second_mode(mode: Bifurcation) -> Bifurcation | None:
    frame, shift = mode.frame, 0.9 * (mode.factor or 0.0)
    elastic, geometric = frame.stiffnesses()
    shifted = banded.factorise(elastic, frame.held, geometric, shift)
    load = banded.multiply(geometric, banded.unsymmetric_seed(frame.size) / frame.levers)
    for found in lanczos(shifted, shift, geometric, load, _LANCZOS_STEPS):
        if len(found) > 1 and found[1].error < _MODE_ERROR:
            return Bifurcation(found[1].factor, frame, _unit(frame, found[1].mode))
    return None


def in_plane(first: FirstOrder, with_path: bool) -> InPlane:
    if not first.compression:
        return InPlane()
    arch = first.arch
    coarse, mode, _ = settle(partial(bifurcation, first), "in-plane")
    if not with_path:
        return InPlane(mode)
    # A straight member keeps a stated compression only if one end can slide.
    frame = (
        Frame(first.statics, 0, sliding=True)
        if first.statics.uniform_compression and arch.is_straight
        else coarse.frame
    )
    scale = mode.factor or _LARGE_STRAIN * arch.material.modulus * arch.section.area / first.compression
    return InPlane(mode, frame, follow(frame, scale, _FAR_BEYOND * scale))
