"""The design checks that both columns have. A check's `reason` here is a word, which `present.py` spells out."""

from dataclasses import replace
from typing import NamedTuple

from stbl.codes.en1993.classes import class_2_limit, epsilon
from stbl.codes.en1993.effective import shell_usage
from stbl.codes.interface import Code
from stbl.codes.model import Steel
from stbl.codes.working import Sheet
from stbl.columns.case import ColumnCase
from stbl.columns.imperfections import Rules
from stbl.mechanics.pair import Pair
from stbl.mechanics.profile import Profile
from stbl.result.parts import Check
from stbl.sections.model import Section
from stbl.units.dimensions import FORCE, LENGTH


class Part(NamedTuple):
    name: str
    section: Section
    steel: Steel
    effective_share: float  # of the area, in uniform compression, which every wall meets in one plane or the other

    @property
    def is_compact(self) -> bool:
        eps = epsilon(self.steel.strength, self.steel.modulus)
        return all(wall.slenderness <= class_2_limit(wall, eps) for wall in self.section.walls or ())


class Basis(NamedTuple):
    """What a column is designed by."""

    rules: Rules
    parts: tuple[Part, ...]
    gamma: float

    @property
    def code(self) -> Code:
        return self.rules.code

    def weakened(self, pair: Pair) -> Pair:
        """A part of class 4 is given the strength at which its effective area yields."""
        inner, outer = (
            replace(beam, strength=part.effective_share * part.steel.strength)
            for beam, part in zip((pair.inner, pair.outer), self.parts, strict=True)
        )
        return replace(pair, inner=inner, outer=outer)


class Resistance(NamedTuple):
    """A characteristic load, and the member with the bows that give it."""

    load: float
    pair: Pair


class Design(NamedTuple):
    checks: tuple[Check, ...] = ()
    basis: Basis | None = None
    resistance: Resistance | None = None
    by_the_code: Resistance | None = None  # beside a stated bow, where the code's would fail the member


def basis_of(case: ColumnCase) -> Basis | None:
    """None without a check of strength."""
    if not (case.check and case.has_strength):
        return None
    code, parts = case.check.rules_of_design, []
    for materials in case.materials:
        steel = materials.resolve().steel(materials.section)
        assert steel
        capacity = code.capacity(materials.section, steel)
        parts.append(Part(materials.part, materials.section, steel, capacity.compression / capacity.tension))
    curve = case.check.curve or max(code.flexural_curve(part.section, part.steel, True) for part in parts)
    at_peak = case.check.basis == "peak" and all(part.is_compact for part in parts)
    return Basis(Rules(code, curve, at_peak), tuple(parts), max(code.partial_factor(part.steel) for part in parts))


def strength(name: str, load: float, resistance: Resistance, basis: Basis) -> Check:
    sheet = Sheet(basis.code.name, {"γ": basis.gamma})
    limit = "Peak load" if basis.rules.at_peak else "First yield"
    sheet.step(f"{limit} of the bowed member, by second-order analysis", "N_Rk", resistance.load, "", FORCE)
    capacity = sheet.step("Design resistance", "N_Rd = {N_Rk} / {γ}", resistance.load / basis.gamma, "", FORCE)
    reason = "beyond_class_2" if name == "peak" and not basis.rules.at_peak else ""
    return Check(name, load, capacity, FORCE, reason if capacity else "yields_in_assembly", working=sheet.steps)


def buckling(case: ColumnCase, load: float, ceiling: float, basis: Basis | None) -> Check:
    gamma = basis.gamma if basis else case.check.rules_of_design.partial_factor(None) if case.check else 1.0
    sheet = Sheet("", {"γ": gamma})
    sheet.step("Elastic buckling of both parts together", "N_cr", ceiling, "", FORCE)
    capacity = sheet.step("Design value", "N_cr,d = {N_cr} / {γ}", ceiling / gamma, "", FORCE)
    return Check("buckling", load, capacity, FORCE, is_stability=True, working=sheet.steps)


def shell_walls(basis: Basis) -> list[Check]:
    """A failed check if a round tube is too thin for any rule of members."""
    usages = (shell_usage(part.section, part.steel) for part in basis.parts)
    return [Check("local_buckling", ratio, most, reason="shell") for ratio, most in usages if ratio > most][:1]


def deflection(limit: float, way: list[Profile] | None) -> Check:
    """`way` holds the states up to the load."""
    if way is None:
        return Check("deflection", None, limit, LENGTH, "not_reached")
    return Check("deflection", max(profile.largest_deflection for profile in way), limit, LENGTH)
