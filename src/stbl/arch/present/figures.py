"""The diagrams of an arch."""

import numpy as np

from stbl.arch.design.outcome import Outcome
from stbl.arch.model import Arch
from stbl.result.figures import Axis, Figure, Panel, Trace
from stbl.result.parts import Curve
from stbl.units.dimensions import LENGTH, NUMBER

_FACTOR = Axis("load factor", NUMBER)


def _along(curve: Curve, *names: str) -> list[Panel]:
    return [
        Panel(
            Axis("position", LENGTH),
            Axis(name.replace("_", " "), curve(name).dimension),
            [Trace(curve("position").values, curve(name).values)],
        )
        for name in names
    ]


def forces(curve: Curve) -> Figure:
    return Figure("forces", "First-order forces along the member", _along(curve, "compression", "moment", "shear"))


def mode(curve: Curve, arch: Arch) -> Figure:
    panels = _along(curve, "lateral_displacement", "twist")
    if places := [brace.start for brace in arch.braces if not brace.is_deck]:
        moved = np.interp(places, curve("position").values, curve("lateral_displacement").values)
        panels[0] = panels[0]._replace(traces=[*panels[0].traces, Trace(places, moved, "brace", "mark")])
    return Figure("modes", "The lowest mode out of the plane with a rigid section, to an arbitrary scale", panels)


def _levels(curve: Curve, levels: dict[str, float | None]) -> list[Trace]:
    """One far above the curve would flatten it."""
    top = 3 * max(curve("load_factor").values)
    return [
        Trace([], [level], label, "level")
        for label, level in {"the loads as given": 1.0, **levels}.items()
        if level and level < top
    ]


def _design_factor(outcome: Outcome) -> float | None:
    return outcome.strength.stability.factor if outcome.strength and outcome.elastic.arch.section.is_symmetric else None


def load_displacement(curve: Curve, outcome: Outcome) -> Figure:
    elastic, factors, crown = outcome.elastic, curve("load_factor").values, curve("crown_deflection").values
    traces = [Trace(crown, factors, "in the plane"), *_levels(curve, {"linear buckling": elastic.in_plane.factor})]
    if elastic.in_plane.limit:
        traces.append(Trace(crown[-1:], factors[-1:], "limit", "mark"))
    panels = [Panel(Axis("deflection of the crown", LENGTH), _FACTOR, traces)]
    if elastic.rigid.factor:
        traces = [Trace(curve("lateral_displacement").values, factors, "with the bow")]
        traces += _levels(
            curve, {"out-of-plane buckling": elastic.rigid.factor, "design resistance": _design_factor(outcome)}
        )
        panels.append(Panel(Axis("lateral displacement", LENGTH), _FACTOR, traces))
    return Figure("load_displacement", "Load factor against displacement", panels)


def collapse(curve: Curve, outcome: Outcome) -> Figure:
    factors, panels = curve("load_factor").values, []
    for name, label in (
        ("largest_displacement", "largest displacement"),
        ("lateral_displacement", "lateral displacement, with the bow"),
    ):
        moved = curve(name).values
        traces = [Trace(moved, factors, "imperfect, with yield", "dotted")]
        traces += [
            Trace([moved[row]], [factors[row]], "peak", "mark")
            for row, event in enumerate(curve("event").values)
            if event
        ]
        traces += _levels(
            curve, {"by the code's formulas": _design_factor(outcome), "elastic buckling": outcome.elastic.lowest}
        )
        panels.append(Panel(Axis(label, LENGTH), _FACTOR, traces))
    return Figure("load_displacement", "The path to collapse", panels)
