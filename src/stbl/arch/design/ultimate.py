"""αult,k: the load factor at which the imperfect member reaches the resistance of a section, or snaps, in its plane.

The imperfections are the two lowest modes, each sized by EN 1993-1-1, 5.3.2(11), and a flattening of the arch, sized
by EN 1993-2, annex D. Each is tried both ways, and the worst counts.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

from stbl.arch.analysis import path
from stbl.arch.analysis.elastic import Elastic
from stbl.arch.analysis.frame import Frame
from stbl.arch.analysis.in_plane import Bifurcation, bifurcation, must_slide, second_mode
from stbl.arch.design.resistance import Resistances, Rules, Shares
from stbl.codes.en1993.buckling import arch_bow, slenderness
from stbl.mechanics.banded import Array
from stbl.mechanics.roots import where_one


class Ultimate(NamedTuple):
    factor: float
    amplitude: float  # of the imperfection
    imperfection: str | None
    frame: Frame
    shape: Array  # signed, with a largest displacement of one
    places: Array
    tension: Array  # at the factor
    moment: Array
    shares: Shares
    spreading: float = 0.0  # of the right support


def _amplitude(elastic: Elastic, mode: Bifurcation, rules: Rules) -> float:
    """A taper is taken at both its ends, and the larger bow counts."""
    critical = (mode.factor or 0.0) * elastic.first.compression
    bows = []
    for capacity in (rules.capacities[0], rules.capacities[-1]):
        force = min(critical, capacity.compression) / 2
        kern = max(capacity.sagging.moment(force), capacity.hogging.moment(force)) / capacity.compression
        bows.append(
            kern * rules.code.equivalent_bow(slenderness(capacity.compression, critical), rules.curves.in_plane)
        )
    return max(bows) * critical / mode.largest_moment


def _imperfections(elastic: Elastic, mode: Bifurcation, rules: Rules) -> Iterator[tuple[str | None, float, Array]]:
    arch = elastic.arch
    if mode.factor:
        yield "first_mode", _amplitude(elastic, mode, rules), mode.shape
        if second := second_mode(mode):
            yield "second_mode", _amplitude(elastic, second, rules), second.shape
    has_thrust = arch.holds_sideways(0) and (arch.holds_sideways(1) or arch.spread) and not mode.frame.sliding
    if has_thrust and not (arch.is_straight or arch.props) and arch.axis.rise < arch.axis.span / 10:
        yield (
            "flattening",
            arch_bow(rules.code.like_european(rules.curves.in_plane)) * arch.axis.span,
            mode.frame.flattening(),
        )


def ultimate(elastic: Elastic, rules: Rules) -> Ultimate | None:
    """None for a member that carries nothing. Effects of second order are never counted on to help."""
    first, mode, sections = elastic.first, elastic.in_plane.mode, elastic.arch.sections
    tension, moment, _ = first.forces
    resistances = Resistances(rules, sections, first.places)
    factor = where_one(lambda factor: float(resistances.shares(factor * tension, factor * moment).total.max()))
    if factor == math.inf:
        return None
    if mode and must_slide(first):
        mode = bifurcation(first, mode.frame.halvings, mode.factor or 0.0, sliding=True)
    perfect = mode.frame if mode else Frame(first.statics, 0)
    forces = factor * tension, factor * moment
    likeliest = mode.shape if mode and mode.factor else perfect.flattening()
    worst = Ultimate(factor, 0.0, None, perfect, likeliest, first.places, *forces, resistances.shares(*forces))
    if mode is None:
        return worst

    at_ends = Resistances(rules, sections, perfect.end_places)
    for name, amplitude, shape in list(_imperfections(elastic, mode, rules)) or [(None, 0.0, likeliest)]:
        for sign in (1, -1) if amplitude else (1,):
            frame = perfect.imperfect(sign * amplitude * shape)

            def is_spent(state: path.State, frame: Frame = frame) -> bool:
                return bool(at_ends.shares(*frame.section_forces(state.moved, state.end_forces)).total.max() > 1)

            last = path.follow(frame, min(worst.factor, mode.factor or math.inf), worst.factor, is_spent).states[-1]
            if last.factor < worst.factor:
                forces = frame.section_forces(last.moved, last.end_forces)
                found = perfect.end_places, *forces, at_ends.shares(*forces), float(frame.shifts(last.moved)[-1].real)
                worst = Ultimate(last.factor, amplitude, name, perfect, sign * shape, *found)
    return worst
