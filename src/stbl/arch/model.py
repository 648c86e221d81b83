"""An arch as its solvers see it. Places are distances along the centroid; heights are outward from it."""

import math
from typing import NamedTuple

from stbl.arch.axis import Axis
from stbl.arch.taper import Height, Sections
from stbl.case.material import Material
from stbl.sections.model import Section

# As parts of the length: nearer than these, a brace shares a node, and a load gets none of its own.
BRACE_SPACING, LOAD_SPACING = 2e-4, 2e-3
LINE_LOADS = ("radial", "vertical", "weight", "horizontal", "own_weight")


class Load(NamedTuple):
    """`values` are at the start and at the end. Those of "own_weight" are per volume."""

    type: str
    values: tuple[float, float]
    start: float
    end: float
    at: Height = 0.0
    eccentricity: tuple[float, float] = (0.0, 0.0)  # of a compression, at the two ends
    bearing: float | None = None

    def times(self, factor: float) -> "Load":
        return self._replace(values=(factor * self.values[0], factor * self.values[1]))


class Brace(NamedTuple):
    """Stiffnesses are infinite where it is rigid, and per length in a deck."""

    start: float
    end: float
    at: Height
    lateral: float
    twist: float
    number: int = 0  # in the case

    @property
    def is_deck(self) -> bool:
        return self.end > self.start

    @property
    def is_elastic_deck(self) -> bool:
        return self.is_deck and any(0 < stiffness < math.inf for stiffness in (self.lateral, self.twist))


class Prop(NamedTuple):
    place: float
    stiffness: float


class Tie(NamedTuple):
    section: Section
    material: Material


class Arch(NamedTuple):
    axis: Axis
    sections: Sections
    material: Material
    in_plane: tuple[str, str]  # "pinned", "fixed", or at one end "roller" or "free"
    out_of_plane: tuple[str, str]  # "fork", "fixed" or "free"
    loads: tuple[Load, ...]
    braces: tuple[Brace, ...] = ()  # only those that hold something
    props: tuple[Prop, ...] = ()
    hinge: float | None = None
    spread: float | None = None  # the stiffness against which the right support slides
    tie: Tie | None = None

    @property
    def length(self) -> float:
        return self.axis.length

    @property
    def section(self) -> Section:
        """At the ends."""
        return self.sections.end

    @property
    def is_straight(self) -> bool:
        return self.axis.sharpest == 0

    @property
    def compression(self) -> float:
        return sum(load.values[0] for load in self.loads if load.type == "compression")

    @property
    def end_moments(self) -> tuple[float, float]:
        """Sagging, with those of eccentric forces."""
        left, right = (
            sum(load.values[end] * (1.0 if load.type == "moment" else load.eccentricity[end]) for load in self.loads)
            for end in (0, 1)
        )
        return left, right

    @property
    def has_crown(self) -> bool:
        """Whether something changes there."""
        return self.hinge is not None or not self.sections.is_uniform

    @property
    def brace_places(self) -> list[float]:
        return sorted({place for brace in self.braces for place in brace[:2]})

    def holds_sideways(self, end: int) -> bool:
        """In the plane: whether this support takes a horizontal force without giving way."""
        return self.in_plane[end] in ("pinned", "fixed") and (end == 0 or self.spread is None)

    @property
    def mass(self) -> float:
        tie = self.tie.material.mass(self.tie.section, self.axis.span) if self.tie else 0.0
        return self.material.mass(self.section, self.length) * self.sections.mean_area / self.section.area + tie
