"""The curves, figures, formulas and exports of the worst loading."""

from collections.abc import Iterator

from stbl.arch.analysis import path
from stbl.arch.analysis.frame import Frame
from stbl.arch.case.arch_case import CURVE_BOW, ArchCase
from stbl.arch.design.outcome import Outcome
from stbl.arch.present import curves, figures, formulas
from stbl.arch.present.sketch import sketch
from stbl.result.findings import Finding, Request
from stbl.result.section import section_figure


def illustrations(case: ArchCase, outcome: Outcome, request: Request) -> Iterator[Finding]:
    elastic, arch = outcome.elastic, outcome.elastic.arch
    frame = elastic.in_plane.frame or Frame(elastic.first.statics, 0)
    states = elastic.in_plane.path.states if elastic.in_plane.path else [path.unloaded(frame)]
    bow = CURVE_BOW * arch.length if case.arch.bow is None else case.arch.bow
    elastic_path = curves.load_displacement(elastic, frame, states, bow)
    forces, modes = curves.forces_curve(elastic.first, frame, states[0]), curves.modes_curve(elastic)
    to_collapse = curves.collapse_curve(outcome.collapsed.run) if outcome.collapsed else None
    yield from (to_collapse, elastic_path._replace(name="elastic_path")) if to_collapse else (elastic_path,)
    yield from (forces, modes, sketch(arch, modes, request))
    for name, section in case.sections.items():
        if section.outlines and name != "tie":
            figure = section_figure({name: section})
            yield figure if name == "arch" else figure._replace(name="crown_section", caption="Section at the crown")
    yield figures.collapse(to_collapse, outcome) if to_collapse else figures.load_displacement(elastic_path, outcome)
    yield figures.forces(forces)
    yield from [figures.mode(modes, arch)] if elastic.rigid.factor is not None else ()
    yield from formulas.closed_forms(arch, outcome.published) if outcome.published else ()
    if request.pictures or request.exports:
        from stbl.arch.present.pictures import pictures

        yield from pictures(outcome, request)
    if request.exports:
        from stbl.arch.present.calculix.deck import decks

        yield from decks(outcome)
