"""What an arch's case may say, but probably does not mean."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from stbl.arch.model import BRACE_SPACING
from stbl.codes import DEFAULT_CODE
from stbl.result.parts import Notice

if TYPE_CHECKING:
    from stbl.arch.case.arch_case import ArchCase


def _loads(case: "ArchCase") -> Iterator[Notice]:
    arch = case.built
    held = [end * arch.length for end, support in enumerate(arch.in_plane) if support != "free"]
    held += [prop.place for prop in arch.props if prop.stiffness == float("inf")]
    for index, (table, load) in enumerate(zip(case.load, arch.loads, strict=True)):
        if load.type == "point" and any(abs(load.start - place) <= BRACE_SPACING * arch.length for place in held):
            yield Notice("load_on_support", f"load.{index} stands on a support, which takes it directly.")
        moments = load.values if load.type == "moment" else load.eccentricity
        is_from_the_tip = load.type == "compression" and "free" in arch.in_plane and moments[0] == moments[1]
        for side, moment, support in zip(("left", "right"), moments, arch.in_plane, strict=True):
            if moment and support == "fixed" and not is_from_the_tip:
                message = f"The {side} end is fixed, so the support takes the moment of load.{index} there."
                yield Notice("moment_at_fixed_end", message)
        if load.type == "compression" and load.values[0] < 0:
            yield Notice("tension", "A negative compression is a tension.")
        if load.type == "compression" and any(load.eccentricity) and not table.values["eccentricity"]:
            message = f"load.{index}.at acts as an eccentricity of {load.eccentricity[0]:.4g} mm."
            yield Notice("at_as_eccentricity", f"{message} To say so, write load.{index}.eccentricity.")
    if not case.combination and any(load.case for load in case.load):
        yield Notice(
            "no_combination", "The loads have cases, but there is no [[combination]]: all act together, unfactored."
        )


def cautions(case: "ArchCase") -> Iterator[Notice]:
    arch, check = case.built, case.check
    for materials in filter(None, (case.materials, case.tie_materials)):
        yield from materials.warnings(check.code if check else DEFAULT_CODE)
    yield from case.materials.unused("expansion")
    if tie := case.tie_materials:
        yield from tie._replace(shared=tie.shared.of_defaults()).unused("G", "nu", "expansion", "hardening")
    if (check or arch.material.strength) and not case.analysis.path:
        yield Notice("path_needed", "The check needs the path in the plane, so it is followed all the same.")
    if arch.material.hardening and not case.collapses:
        yield Notice("hardening_unused", "Hardening has no effect without the run to collapse.")
    for index, brace in enumerate(case.brace):
        if not brace.holds(arch.out_of_plane):
            yield Notice("idle_brace", f"brace.{index} adds nothing: it is free both ways, or stands on a support.")
    yield from _loads(case)
    if check and check.curve and not check.curve_lt and arch.is_straight and not arch.compression:
        yield Notice("curve_unused", "check.curve is for compression, and this is a beam. Its curve is check.curve_lt.")
    if set(case.arch.sizes) == {"length", "rise"} and arch.axis.angle > 180:
        yield Notice(
            "two_arcs", "Two arcs have this length and rise. The flatter one is used: give the angle to be sure."
        )
