"""The values of one loading, and what needs saying about them."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from stbl.arch.analysis.elastic import Elastic
from stbl.arch.analysis.published import why_not
from stbl.arch.analysis.space import collapse
from stbl.arch.analysis.space.buckling import has_plates
from stbl.arch.analysis.space.shapes import Movement
from stbl.arch.case.arch_case import ArchCase
from stbl.arch.circle import SIZES
from stbl.arch.design.checks import Collapsed
from stbl.arch.design.outcome import Outcome
from stbl.arch.model import Arch
from stbl.result.findings import Answer, Finding, Note, Request, Values, finite
from stbl.result.parts import Notice
from stbl.result.section import section_values
from stbl.units.dimensions import LENGTH, NUMBER, STRESS

# Half-waves shorter than so many section depths make the section distort.
_SHORT_WAVE = 5.0
_WHY_NOT = {
    "axis": "they cover only a circular axis",
    "section": "they cover only a uniform section that is symmetric about the plane",
    "load": "they cover only a uniform compression or a uniform moment, acting alone",
    "restraints": "they cover only fork ends without braces",
    "supports": "they cover only a member between two supports, without a hinge",
    "moment": 'the moment is uniform only with in_plane = "simple"',
    "tension": "the member is not compressed",
    "angle": "they cover arches up to a semicircle",
}
_IMPERFECTIONS = (("bow", LENGTH), ("bow_in_plane", LENGTH), ("bow_local", LENGTH), ("residual_stress", STRESS))


def collapse_progress(combination: str, request: Request) -> Callable[[int, int, float], None]:
    def tell(run: int, runs: int, factor: float) -> None:
        request.progress(f"{combination or 'Collapse'}: imperfection {run} of {runs}, load factor {factor:.4g}")

    return tell


def member(arch: Arch) -> Iterator[Values]:
    yield Values("", {**section_values(arch.section), "mass": arch.mass})
    yield Values("geometry", {name: getattr(arch.axis, name) for name in SIZES})
    if arch.axis.sharpest and not arch.axis.radius:
        yield Values("geometry", {"least_radius": 1 / arch.axis.sharpest})


def _forces(outcome: Outcome) -> Iterator[Finding]:
    first = outcome.elastic.first
    statics, shear = first.statics, float(np.abs(first.forces.shear).max())
    yield Values(
        "forces", {"compression": first.compression, "moment": first.moment, "shear": shear, "thrust": statics.thrust}
    )
    if first.arch.tie:
        yield Values("forces", {"tie": statics.spring_force})
    if first.is_slack:
        yield Notice("slack_tie", "The tie would be compressed, so it is slack: the right support slides freely.")
    for end, (force, moment) in zip(("left", "right"), statics.reactions, strict=True):
        yield Values(f"reactions.{end}", {"horizontal": force.real, "vertical": force.imag, "moment": moment})
    yield Values("reactions.support", {f"{n}.vertical": up for n, up in enumerate(statics.prop_forces.tolist())})
    for brace, sideways, torque in outcome.design.braces:
        yield Values(f"braces.{brace.number}", {"force": sideways, "torque": torque})
        if force is None and torque is None:
            yield Note("braces", "The member buckles below its loads, so the braces have no design force.")


def _if_short(arch: Arch, half_waves: int | None) -> Iterator[Notice]:
    if half_waves is None or (half_waves > 1 and arch.length / half_waves < _SHORT_WAVE * arch.section.depth):
        cure = "see distortion.factor and local.factor" if arch.section.plates else "beam theory cannot give that load"
        yield Notice(
            "short_half_waves",
            f"The lowest mode has half-waves shorter than {_SHORT_WAVE:g} section depths, so distortion or local "
            f"buckling comes first: {cure}.",
        )


def _where_most(moved: Movement) -> float:
    own = np.abs(moved.distortion).max(axis=1) if moved.is_local else np.abs(moved.shift)
    return float(moved.places[own.argmax()])


def _out_of_plane(elastic: Elastic) -> Iterator[Finding]:
    mode, (distortion, local, _) = elastic.rigid, elastic.plates
    yield Values("out_of_plane", {"state": {None: "no_mode", 0.0: "mechanism"}.get(mode.factor, "buckles")})
    if mode.factor is None:
        yield Note(
            "out_of_plane", "With a rigid section, no factor on these loads buckles the member out of its plane."
        )
    else:
        yield Values(
            "out_of_plane", {"factor": mode.factor, "half_waves": mode.half_waves, "error": finite(mode.error)}
        )
        if mode.half_waves is None:
            yield Note("out_of_plane.half_waves", "The lowest factor is the limit of ever shorter waves of twist.")
        yield from _if_short(elastic.arch, mode.half_waves)
    yield Values("distortion", {"factor": distortion.factor if distortion else None})
    yield Values("local", {"factor": local.factor, "position": _where_most(local.movement)} if local else {})
    if elastic.arch.section.family in ("tube", "solid"):
        yield Note("distortion", "A tube or a bar is taken to keep its shape.")
    elif not has_plates(elastic.first):
        why = "has too many plates to be modelled" if elastic.arch.section.plates else "is given by its constants"
        yield Note("distortion", f"The section {why}, so its distortion is not known.")


def _published(outcome: Outcome) -> Iterator[Finding]:
    arch, found, factor = outcome.elastic.arch, outcome.published, outcome.elastic.beam.factor
    if not found:
        yield Note("published", f"The closed forms do not apply: {_WHY_NOT[str(why_not(arch))]}.")
        return
    full, numerical = found.full, None if factor is None else factor * found.load
    values = {
        "full": full.lowest,
        "half_waves": full.half_waves,
        "numerical": numerical,
        "difference": full.lowest / numerical - 1 if full.lowest and numerical else None,
        "simplified": found.simplified.lowest,
        "single_wave.full": full.single_wave,
        "single_wave.simplified": found.simplified.single_wave,
        "straight": found.straight.lowest,
    }
    yield Values("published", values)
    yield from _if_short(arch, full.half_waves)
    if full.half_waves is None:
        yield Note("published.half_waves", "The lowest value is the limit of ever shorter half-waves.")
    elif (
        found.type == "compression"
        and not arch.is_straight
        and arch.sections.levels(arch.loads[0].at)[0] != arch.section.shear_centre
    ):
        yield Note("published.difference", "The formula behaves as if the load acted at the shear centre.")


def _in_plane(elastic: Elastic, request: Request) -> Iterator[Finding]:
    mode, frame, path = elastic.in_plane
    if mode is None:
        yield Values("in_plane", {"state": "no_compression"})
        yield Note("in_plane", "A member without compression does not buckle in its plane.")
        return
    state = "not_followed" if path is None else "limit" if path.is_limited else "no_limit"
    yield Values("in_plane", {"factor": mode.factor, "limit_factor": elastic.in_plane.limit, "state": state})
    if mode.factor is None:
        yield Note("in_plane.factor", "The compression is too slight or too local for linear buckling.")
    if frame and path and not path.is_limited:
        last = path.states[-1]
        crown = request.say(abs(frame.shifts(last.moved)[frame.crown].imag), LENGTH)
        yield Values("in_plane", {"followed_to": last.factor})
        yield Note(
            "in_plane.limit_factor",
            f"The path shows no limit up to a factor of {request.say(last.factor, NUMBER)}, "
            f"with the crown moved by {crown}.",
        )


def _governing(case: ArchCase, elastic: Elastic, request: Request) -> Iterator[Finding]:
    lowest, local = elastic.lowest, elastic.plates.local
    if lowest is None:
        yield Answer("No factor on these loads buckles the member" + (" as a whole." if local else "."))
    else:
        is_in_plane = lowest == elastic.in_plane_factor
        yield Values("", {"governing_plane": "in_plane" if is_in_plane else "out_of_plane"})
        if lowest == 0:
            yield Answer("The arch is a mechanism: it carries no load.")
            yield Notice(
                "mechanism",
                "At 180 degrees, an arch on forks swings freely about its chord. Brace it, or fix its ends.",
            )
        else:
            where = "in" if is_in_plane else "out of"
            yield Answer(
                f"The member buckles {where} its plane at {request.say(lowest, NUMBER)} times the loads, if elastic."
            )
    if local and local.factor < (math.inf if lowest is None else lowest):
        yield Answer(f"Its plates buckle locally before that, at {request.say(local.factor, NUMBER)}.")
    if not case.check and lowest is not None and 0 < min(lowest, local.factor if local else lowest) <= 1:
        yield Notice(
            "buckles_below_load", "The arch buckles below the loads as given. Add fy or min_factor to check it."
        )


def _design(outcome: Outcome, request: Request) -> Iterator[Finding]:
    if not outcome.strength:
        return
    _, ultimate, (factor, usage, _, is_by_member_checks) = outcome.strength
    yield Values("design", {"ultimate_factor": ultimate.factor, "imperfection": ultimate.amplitude})
    yield Values("design", {"imperfection_shape": ultimate.imperfection})
    if not outcome.elastic.arch.section.is_symmetric:
        yield Note("design", "No formula covers a section with no symmetry, so it is checked by its collapse load.")
        return
    yield Values("design", {"slenderness": usage.slenderness, "chi": usage.lateral_reduction})
    yield Values("design", {"chi_lt": usage.torsional_reduction, "factor": factor})
    method = "the code's member checks" if is_by_member_checks else "the general method"
    yield Answer(f"By {method} it resists {request.say(factor, NUMBER)} times the loads.")


def _collapse(case: ArchCase, collapsed: Collapsed, request: Request) -> Iterator[Finding]:
    run, code, local = collapsed
    moved, factor = run.failure, request.say(run.factor, NUMBER)
    mode, how = "in_plane", "by bending in its plane"
    if moved.is_local:
        mode, how = "local", "by local buckling of its plates"
    elif moved.lateral_part > 0.2:
        mode, how = "out_of_plane", "by moving sideways and twisting"
    yield Values("peak", {name: abs(size) for (name, _), size in zip(_IMPERFECTIONS, run.amplitudes, strict=True)})
    if run.has_peak:
        strength, position = run.model.body.arch.material.strength or 0.0, _where_most(moved)
        yielded = (
            "after its steel has begun to yield" if run.stress(run.path.highest) > 0.999 * strength else "still elastic"
        )
        yield Values("peak", {"factor": run.factor, "mode": mode, "position": position})
        yield Answer(
            f"It collapses at {factor} times the loads, {how} near {request.say(position, LENGTH)} along it, {yielded}."
        )
        if local:
            yield Notice(
                "peak_depends_on_mesh",
                f"The plates buckle at a factor of {request.say(local, NUMBER)}, before the peak. "
                "The peak then depends on the mesh, and can be off by 15% or more.",
            )
    else:
        note = (
            f"No peak: the load was still rising, at a factor of {factor}, when the run reached a strain of "
            f"{collapse.MOST_STRAIN:.0%}, a displacement of 1/{1 / collapse.MOST_DISPLACEMENT:.0f} of the length, "
            f"or a twist of {math.degrees(collapse.MOST_TWIST):.0f} degrees."
        )
        yield from (Values("peak", {"followed_to": run.factor}), Note("peak", note), Notice("no_peak", note))
    for (name, dimension), size in zip(_IMPERFECTIONS, code, strict=True):
        if (stated := getattr(case.arch, name)) is not None and stated < 0.99 * size:
            yield Notice("mild_imperfection", f"arch.{name} is below the code's {request.say(size, dimension)}.")


def results(case: ArchCase, outcome: Outcome, request: Request) -> Iterator[Finding]:
    yield from member(outcome.elastic.arch)
    yield from _forces(outcome)
    yield from _out_of_plane(outcome.elastic)
    yield from _published(outcome)
    yield from _in_plane(outcome.elastic, request)
    yield from _governing(case, outcome.elastic, request)
    yield from _design(outcome, request)
    yield from _collapse(case, outcome.collapsed, request) if outcome.collapsed else ()
