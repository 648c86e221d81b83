"""The curves of an arch."""

import numpy as np

from stbl.arch.analysis.elastic import Elastic
from stbl.arch.analysis.frame import Frame
from stbl.arch.analysis.lateral import Mode
from stbl.arch.analysis.path import State
from stbl.arch.analysis.space.collapse import Collapse
from stbl.arch.analysis.space.restraints import nearest
from stbl.arch.analysis.space.shapes import movement
from stbl.arch.analysis.statics import FirstOrder
from stbl.arch.axis import cross, dot
from stbl.mechanics.banded import Array
from stbl.result.parts import Column, Curve
from stbl.units.dimensions import ANGLE, FORCE, LENGTH, MOMENT, NUMBER, STRESS

_EVEN_ROWS, _ROWS_TO_BUCKLING = 21, 30
# The amplified bow is shown up to the first part of the buckling factor, and is not known beyond the second.
_SHOWN_TO, _KNOWN_TO = 0.98, 0.995


def _unit_mode(mode: Mode, depth: float) -> tuple[Array, Array]:
    """Scaled so that the centroid moves by 1 mm at most, or if it mainly twists, so that the edges do."""
    swings = np.concatenate((mode.lateral, mode.twist * depth / 2))
    size = swings[np.abs(swings).argmax()] or 1.0
    return mode.lateral / size, np.degrees(mode.twist / size)


def forces_curve(first: FirstOrder, frame: Frame, unloaded: State) -> Curve:
    point, moved = first.arch.axis.point(first.places), frame.displacement(unloaded.rate, first.places)[0]
    return Curve(
        "forces",
        [
            Column("position", LENGTH, first.places),
            Column("x", LENGTH, point.real),
            Column("y", LENGTH, point.imag),
            Column("compression", FORCE, -first.forces.tension),
            Column("moment", MOMENT, first.forces.moment),
            Column("shear", FORCE, first.forces.shear),
            Column("deflection", LENGTH, -moved.imag),
            Column("sway", LENGTH, moved.real),
        ],
    )


def modes_curve(elastic: Elastic) -> Curve:
    mode, in_plane = elastic.rigid, elastic.in_plane.mode
    nothing = np.full(len(mode.places), np.nan)
    lateral, twist = _unit_mode(mode, elastic.arch.section.depth) if mode.factor is not None else (nothing, nothing)
    moved = (
        in_plane.frame.displacement(in_plane.shape, mode.places)[0] if in_plane and in_plane.factor else nothing + 0j
    )
    tangent = elastic.arch.axis.tangent(mode.places)
    return Curve(
        "modes",
        [
            Column("position", LENGTH, mode.places),
            Column("lateral_displacement", LENGTH, lateral),
            Column("twist", ANGLE, twist),
            Column("in_plane_radial", LENGTH, cross(tangent, moved)),
            Column("in_plane_tangential", LENGTH, dot(tangent, moved)),
        ],
    )


def load_displacement(elastic: Elastic, frame: Frame, states: list[State], bow: float) -> Curve:
    """With only the unloaded state, the crown's deflection is of first order, up to the lowest buckling factor."""
    mode, crown = elastic.rigid, frame.across[frame.crown] + 1
    top = states[-1].factor or min(filter(None, (mode.factor, elastic.in_plane.factor)), default=1.0)
    known = np.array([state.factor for state in states])
    flexibility = [-state.moved[crown] / state.factor if state.factor else -state.rate[crown] for state in states]
    to_buckling = (mode.factor or 0.0) * (1 - np.geomspace(1, 1 - _SHOWN_TO, _ROWS_TO_BUCKLING))
    factors = np.array(
        sorted({*known.tolist(), *np.linspace(0, top, _EVEN_ROWS).tolist(), *to_buckling[to_buckling < top].tolist()})
    )
    growth = np.full(len(factors), np.nan)
    if mode.factor:
        stable = factors < _KNOWN_TO * mode.factor
        growth[stable] = bow / (1 - factors[stable] / mode.factor)
    lateral, twist = (np.abs(part).max() for part in _unit_mode(mode, elastic.arch.section.depth))
    return Curve(
        "load_displacement",
        [
            Column("load_factor", NUMBER, factors),
            Column("crown_deflection", LENGTH, factors * np.interp(factors, known, flexibility)),
            Column("lateral_displacement", LENGTH, growth * lateral),
            Column("twist", ANGLE, growth * twist),
        ],
    )


def collapse_curve(run: Collapse) -> Curve:
    """The first columns are those of the elastic curve. The lateral displacement and the twist include the bow."""
    body, states = run.model.body, run.path.states
    crown = nearest(body.places, body.arch.axis.crown)
    up = body.mean(crown, 1)
    totals = [movement(body, run.imperfect + state.moved) for state in states]
    return Curve(
        "load_displacement",
        [
            Column("load_factor", NUMBER, [state.factor for state in states]),
            Column(
                "crown_deflection",
                LENGTH,
                [-float((state.moved.reshape(-1, *up.shape)[crown] * up).sum()) for state in states],
            ),
            Column("lateral_displacement", LENGTH, [float(np.abs(each.lateral).max()) for each in totals]),
            Column("twist", ANGLE, [float(np.degrees(np.abs(each.twist).max())) for each in totals]),
            Column("largest_displacement", LENGTH, [movement(body, state.moved).farthest for state in states]),
            Column("stress", STRESS, [run.stress(state) for state in states]),
            Column("event", None, ["peak" if state is run.path.highest and run.has_peak else "" for state in states]),
        ],
    )
