"""What a design code is asked about, and what it answers. Forces are in N, and compression is positive."""

from typing import NamedTuple

from stbl.sections.model import Section

LEAST_LEFT = 1e-3  # of 1 − N/Ncr, so that a load beyond buckling gives a large usage and not a negative one


class Steel(NamedTuple):
    modulus: float
    strength: float
    grade: str | None = None  # where the strength is the grade's own
    thickness: float = 0.0


class Bending(NamedTuple):
    """The characteristic moments of one sign."""

    compact: float
    slender: float
    compact_to: float  # the compression up to which the plates allow the `compact` moment

    def moment(self, compression: float) -> float:
        return self.compact if compression <= self.compact_to else self.slender


class Capacity(NamedTuple):
    """The characteristic resistances of a cross-section."""

    tension: float
    compression: float
    sagging: Bending
    hogging: Bending
    shift: float = 0.0  # of the centroid of the effective section, outward
    # A compact section holds while a·n + b·m ≤ 1 for every (a, b). A slender one has only (1, 1).
    interaction: tuple[tuple[float, float], ...] = ((1.0, 1.0),)


class Curves(NamedTuple):
    """The names of the buckling curves."""

    lateral: str
    in_plane: str
    torsional: str
    torsional_method: str = "general"


class Segment(NamedTuple):
    """A length of a straight member between supports or braces."""

    length: float
    moments: tuple[float, float, float, float, float]  # at its ends and quarter points
    peak: float  # the moment of largest magnitude
    is_point_loaded: bool = False  # and by nothing else
    is_cantilever: bool = False


class Member(NamedTuple):
    """A straight, uniform member under the loads as given. What does not buckle has an infinite critical value."""

    section: Section
    steel: Steel
    capacity: Capacity
    curves: Curves
    compression: float
    sagging: float  # the largest magnitudes
    hogging: float
    in_plane_critical: float
    lateral_critical: float
    bending_factor: float  # the elastic buckling factor of the moments alone
    spans: tuple[Segment, ...]
    bays: tuple[Segment, ...]
    has_deck: bool = False

    @property
    def moment(self) -> float:
        return max(self.sagging, self.hogging)

    def worst_bending(self, factor: float) -> tuple[float, float, bool]:
        """Under a factor on the loads: the moment that uses the section most, its resistance, and whether it sags."""
        force, capacity = factor * self.compression, self.capacity
        from_shift = -force * capacity.shift
        sagging = max(factor * self.sagging + from_shift, 0.0), capacity.sagging.moment(force), True
        hogging = max(factor * self.hogging - from_shift, 0.0), capacity.hogging.moment(force), False
        return max(sagging, hogging, key=lambda bending: bending[0] / bending[1])


class Usage(NamedTuple):
    """The outcome of a member check, which holds up to a `total` of 1."""

    total: float
    slenderness: float  # of the mode that matters most out of the plane
    lateral_reduction: float
    torsional_reduction: float


class Term(NamedTuple):
    """A symbol and its value."""

    symbol: str
    value: float
