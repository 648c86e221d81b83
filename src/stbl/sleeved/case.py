"""The case of a sleeved column."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from stbl.case.fields import Both, Items, Nested, Quantity, Word
from stbl.case.limits import MOST_BOW_TERMS
from stbl.case.material import own_material
from stbl.case.section_field import SectionField
from stbl.case.tables import Fault, Key, Rule, Table, optional
from stbl.columns.case import (
    BOW,
    NEEDS_STRENGTH,
    Analysis,
    ColumnCase,
    ColumnCheck,
    axial_key,
    ends_key,
    gap_key,
    length_key,
    ratio_key,
)
from stbl.mechanics.pair import Pair
from stbl.units.dimensions import FORCE, LENGTH


class Core(Table):
    section = Key(SectionField(tubes_only=True), 'A bar or tube such as "CHS 60x5"')
    length = length_key('Between the supports, such as "2300 mm"')
    overhang = Key(
        Both(Quantity(LENGTH, 0, relative=True, least_bare=1)),
        "Beyond each end of the sleeve, or [left, right]",
        0,
        "L_1",
    )
    bow = Key(
        Items(BOW, 1, MOST_BOW_TERMS, '["L/1000", "L/1000"]'),
        "Amplitudes of sin(pi x/L), sin(2 pi x/L), ...; unless it is stated, the check finds the worst",
        ["L/1000", "L/1000"],
        "δ",
    )
    ends = ends_key()
    material = own_material()


class Sleeve(Table):
    section = Key(SectionField(tubes_only=True), 'A tube such as "CHS 114x5"')
    gap = gap_key()
    bow = Key(BOW, "The sleeve's own, from its chord; positive on the side of the core's", 0, "δ_s")
    material = own_material()


class Load(Table):
    axial = axial_key()
    ratio = ratio_key()
    rivals = (("axial", "ratio"),)

    def rules(self) -> Iterable[Rule]:
        return (self._one_load,)

    def _one_load(self) -> Iterator[Fault]:
        if self.axial is None and self.ratio is None:
            yield "axial", 'is missing; add axial = "250 kN" or ratio = 2.0, or remove [load]'
        elif self.axial is not None and self.ratio is not None:
            yield "ratio", "axial and ratio both give the load; keep one"


class Check(ColumnCheck):
    basis = optional(Word("first_yield", "peak"), "The resistance that the load is held against; default first_yield")
    connection = optional(Quantity(FORCE, positive=True), "What one core-to-sleeve connection resists")


class SleevedCase(ColumnCase):
    parts, holder = ("core", "sleeve"), ("core", "sleeve")
    core = Key(Nested(Core), "The part that carries the load")
    sleeve = Key(Nested(Sleeve), "The part that holds the core sideways")
    load = optional(Nested(Load), "Without it, only the limits are found")
    analysis = Key(Nested(Analysis), "What to run", {})
    check = optional(Nested(Check), "A case with a load and fy is checked even without this table")

    @property
    def whole_mass(self) -> float:
        return self.mass((self.length, self.length - sum(self.core.overhang)))

    def pairs(self) -> dict[str, Pair]:
        """By plane."""
        core = self.core
        # An overhang far below any tolerance of fabrication would only spoil the mesh.
        left, right = (length if length > 1e-5 * core.length else 0.0 for length in core.overhang)
        pairs = {
            plane: Pair(inner, outer, core.length, gap, core.bow, (left, right), core.ends)
            for plane, (inner, outer, gap) in self.beams().items()
        }
        return {plane: replace(pair, outer_bow=self.sleeve.bow / pair.outer_crest) for plane, pair in pairs.items()}

    def rules(self) -> Iterable[Rule]:
        return *super().rules(), self._overhangs, self._something_to_check

    def _overhangs(self) -> Iterator[Fault]:
        left = self.length - sum(self.core.overhang)
        if left <= 0:
            yield (
                "core.overhang",
                f"the overhangs meet, and leave no sleeve on a core of {self.length:g} mm; shorten them",
            )
        elif left < 0.05 * self.length:
            yield "core.overhang", f"the overhangs leave only {left:g} mm of sleeve, under L/20; shorten them"

    def _something_to_check(self) -> Iterator[Fault]:
        if self.check and not self.load:
            yield "check", 'there is no load to check; add [load] with axial = "250 kN", or remove [check]'
        elif self.check and not (
            self.has_strength or self.check.basis or self.check.connection or self.check.deflection
        ):
            yield "check", NEEDS_STRENGTH
