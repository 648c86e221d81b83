"""The one interface behind which every design code stands.

A method that is not abstract gives the rule of EN 1993, for a code that has none of its own or none that has been
confirmed. Its steps name that source.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar

from stbl.codes.en1993 import buckling, webs
from stbl.codes.model import Capacity, Member, Steel, Term, Usage
from stbl.codes.working import Sheet
from stbl.sections.model import Section


@dataclass(frozen=True)
class Code(ABC):
    gamma: float = 1.0  # the engineer's partial factor, which comes on top of the code's own
    method: str | None = None

    name: ClassVar[str]
    curves: ClassVar[tuple[str, ...]] = ()  # that the engineer may choose from, best first
    torsional_curves: ClassVar[tuple[str, ...]] = ()
    methods: ClassVar[tuple[str, ...]] = ()  # the default first
    member_clauses: ClassVar[str]
    section_clause: ClassVar[str]
    reduces_for_shear: ClassVar[bool] = True
    # The force on a brace, over the compression and over the flange force of the moment (6.3.5.2).
    brace_shares: ClassVar[tuple[float, float]] = (0.015, 0.015)

    @property
    def title(self) -> str:
        return f"{self.name} {self.method}" if self.method else self.name

    @abstractmethod
    def factors(self, steel: Steel | None) -> tuple[Term, ...]:
        """The code's partial factors as it writes them, with the engineer's."""

    @abstractmethod
    def partial_factor(self, steel: Steel | None) -> float:
        """All that divides a characteristic resistance."""

    @abstractmethod
    def flexural_curve(self, section: Section, steel: Steel, lateral: bool) -> str: ...

    @abstractmethod
    def reduction(self, slenderness: float, curve: str, sheet: Sheet, axis: str) -> float:
        """The column curve, at the slenderness √(resistance / critical load), which is λ_axis on the sheet."""

    @abstractmethod
    def capacity(self, section: Section, steel: Steel) -> Capacity: ...

    @abstractmethod
    def shear(self, section: Section, steel: Steel, sheet: Sheet) -> float:
        """The design resistance to yield in shear."""

    @abstractmethod
    def member_usage(self, member: Member, factor: float, sheet: Sheet) -> Usage:
        """The code's member checks, under a factor on the loads."""

    def torsional_curve(self, section: Section, method: str) -> str:
        return buckling.torsional_curve(section, method)

    def torsional_reduction(self, slenderness: float, curve: str, sheet: Sheet) -> float:
        """For bending, in a member that the code's own member checks do not cover."""
        return buckling.worked_reduction(slenderness, curve, sheet, "LT")

    def shear_buckling(self, section: Section, steel: Steel, sheet: Sheet) -> float:
        """The design resistance; infinite for a section with no flat web."""
        return webs.shear_buckling(section, steel, self.partial_factor(steel), sheet)

    def like_european(self, curve: str) -> str:
        """The curve of EN 1993 whose imperfections stand in for this one's."""
        return curve

    def equivalent_bow(self, slenderness: float, curve: str) -> float:
        """Over M_Rk/N_Rk: the bow with which a strut reaches its section's resistance on the column curve.

        It is the Perry-Robertson formula turned around, and for EN 1993 it is α·(λ − 0.2) of 5.3.2(11).
        """
        reduction = self.reduction(slenderness, curve, Sheet(self.name, {"λ_y": slenderness}), "y")
        return (1 / reduction - 1) * (1 - reduction * slenderness**2)
