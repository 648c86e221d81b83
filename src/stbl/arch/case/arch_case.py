"""The case of an arch, and the model that it stands for."""

from collections.abc import Iterable
from functools import cached_property, partial
from typing import Any, Self

from stbl.arch import model
from stbl.arch.case.loads import LOADS, AnyLoad, Combination, Load
from stbl.arch.case.member import ArchTable
from stbl.arch.case.options import Analysis, Check
from stbl.arch.case.restraints import AnyBrace, Brace, Deck, Support
from stbl.arch.taper import Sections
from stbl.case.base import Case
from stbl.case.fields import Items, Nested
from stbl.case.limits import MOST_BRACES, MOST_LOAD_COMBINATIONS, MOST_LOADS, MOST_PROPS
from stbl.case.material import Materials
from stbl.case.tables import Key, Rule, UnreadableError, optional
from stbl.codes.model import Curves
from stbl.result.parts import Notice
from stbl.sections.model import Section
from stbl.sections.taper import are_alike
from stbl.units.dimensions import GRAVITY

CURVE_BOW = 1 / 1000  # of the length, in the elastic curves


class ArchCase(Case):
    arch = Key(Nested(ArchTable), "The member and its supports")
    load = Key(
        Items(AnyLoad(Load, *LOADS.values()), 1, MOST_LOADS, "[[load]] tables"), "One [[load]] table for each load"
    )
    brace = Key(Items(AnyBrace(Brace, Deck), 0, MOST_BRACES, "[[brace]] tables"), "One for each brace or deck", [])
    support = Key(Items(Nested(Support), 0, MOST_PROPS, "[[support]] tables"), "One for each prop along the span", [])
    combination = Key(
        Items(Nested(Combination), 0, MOST_LOAD_COMBINATIONS, "[[combination]] tables"),
        "Each is analysed on its own",
        [],
    )
    analysis = Key(Nested(Analysis), "What to run", {})
    check = optional(Nested(Check), "A case with fy is checked even without this table")

    @property
    def length(self) -> float:
        return self.arch.axis.length

    @property
    def whole_mass(self) -> float:
        return self.built.mass

    @property
    def sections(self) -> dict[str, Section]:
        shapes = {
            "arch": self.arch.section,
            "crown": self.arch.crown_section,
            "tie": self.arch.tie and self.arch.tie.section,
        }
        return {name: shape.section for name, shape in shapes.items() if shape}

    @property
    def materials(self) -> Materials:
        """A grade has the strength of the thickest part."""
        sections = [shape.section for shape in (self.arch.section, self.arch.crown_section) if shape]
        return Materials("arch", self.arch.material, self.material, max(sections, key=lambda s: s.thickness or 0.0))

    @property
    def tie_materials(self) -> Materials | None:
        tie = self.arch.tie
        return Materials("arch.tie", tie.material, self.material, tie.section.section) if tie else None

    @property
    def collapses(self) -> bool:
        """Whether the member is run to collapse. No formula covers a section with no symmetry."""
        is_needed = self.materials.has_strength and not self.arch.section.section.is_symmetric
        return bool(self.analysis.plastic or is_needed or (self.check and self.check.basis == "peak"))

    def has_end_force(self) -> bool:
        """Whether a compression enters at the ends alone, so that `at` can only mean its eccentricity."""
        return self.arch.axis.sharpest == 0 or "free" in self.arch.in_plane

    def _load(self, table: Load, sections: Sections, weight: float) -> model.Load:
        keys: Any = table.values
        start, end = (self.length * keys.get("position", keys.get(name, end)) for name, end in (("from", 0), ("to", 1)))
        value, at = weight if table.value is None else table.value, keys.get("at", 0.0)
        values = value if isinstance(value, tuple) else (value, value)
        load_type = "own_weight" if table.value is None else table.type
        left, right = keys.get("eccentricity") or (0.0, 0.0)
        if load_type == "compression" and self.has_end_force():
            left, right, at = left + sections.levels(at)[0], right + sections.levels(at)[0], 0.0
        return model.Load(load_type, values, start, end, at, (left, right), keys.get("bearing"))

    @cached_property
    def built(self) -> model.Arch:
        """With every load, unfactored."""
        table, length, crown = self.arch, self.length, self.arch.crown_section
        if crown and not are_alike(table.section.section, crown.section):
            raise UnreadableError
        if any(any(materials.faults()) for materials in (self.materials, self.tie_materials) if materials):
            raise UnreadableError
        sections, material = (
            Sections(table.axis, table.section.section, crown.section if crown else None),
            self.materials.resolve(),
        )
        tie = self.tie_materials and model.Tie(self.tie_materials.section, self.tie_materials.resolve())
        braces = (
            model.Brace(
                brace.extent[0] * length, brace.extent[1] * length, brace.at, brace.lateral, brace.twist, number
            )
            for number, brace in enumerate(self.brace)
            if brace.holds(table.out_of_plane)
        )
        return model.Arch(
            table.axis,
            sections,
            material,
            table.supports,
            table.out_of_plane,
            tuple(self._load(load, sections, material.density * 1e-9 * GRAVITY) for load in self.load),
            tuple(braces),
            tuple(model.Prop(support.position * length, support.stiffness) for support in self.support),
            table.axis.crown if table.hinge else None,
            tie.material.modulus * tie.section.area / table.axis.span if tie else table.spread_stiffness,
            tie,
        )

    def loadings(self) -> dict[str, model.Arch]:
        """By the name of the combination. Without any there is one, with no name."""
        arch = self.built

        def combined(combination: Combination) -> model.Arch:
            factors = map(combination.factor, self.load)
            return arch._replace(loads=tuple(load.times(f) for load, f in zip(arch.loads, factors, strict=True) if f))

        return {combination.name: combined(combination) for combination in self.combination} or {"": arch}

    @property
    def is_plain_member(self) -> bool:
        """Whether the member checks of the codes cover it."""
        return self.built.is_straight and self.built.sections.is_uniform and self.built.section.is_symmetric

    def curves(self, check: Check) -> Curves:
        """Those that are stated, and else the worst of the two ends of a taper."""
        code, sections = check.rules_of_design, (self.built.section, self.built.sections.crown)
        steel = self.built.material.steel(self.materials.section)
        assert steel
        is_rolled_case = self.is_plain_member and sections[0].is_doubly_symmetric_i and not check.curve_lt
        method = check.lt_method or ("rolled" if is_rolled_case and code.torsional_curves else "general")
        lateral, in_plane = (max(code.flexural_curve(s, steel, side) for s in sections) for side in (True, False))
        same_both_ways = check.curve if sections[0].family in ("tube", "solid") else None
        torsional = check.curve_lt or max(code.torsional_curve(section, method) for section in sections)
        return Curves(check.curve or lateral, check.curve_in_plane or same_both_ways or in_plane, torsional, method)

    def rules(self) -> Iterable[Rule]:
        from stbl.arch.case.faults import RULES  # they need this class

        return (partial(rule, self) for rule in RULES)

    def warnings(self) -> Iterable[Notice]:
        from stbl.arch.case.cautions import cautions

        return cautions(self)

    def completed(self) -> Self:
        table, tie = self.arch.replace(material=self.materials.completed()), self.tie_materials
        if table.tie and tie:
            table = table.replace(tie=table.tie.replace(material=tie.completed()))
        if table.bow is None and not self.collapses:
            table = table.replace(bow=float(f"{CURVE_BOW * self.length:.15g}"))
        check = self.check and self.check.completed()
        if self.materials.has_strength:
            check = (check or Check.of_defaults()).completed()
            code, curves = check.rules_of_design, self.curves(check)
            check = check.replace(basis=check.basis or "code")
            if code.curves:
                check = check.replace(curve=curves.lateral, curve_in_plane=curves.in_plane)
            if code.torsional_curves:
                check = check.replace(curve_lt=curves.torsional, lt_method=curves.torsional_method)
        return super().completed().replace(arch=table, check=check)
