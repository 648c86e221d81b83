"""The two columns as a user would build them in OpenSees: two beams joined by gap springs."""

import os
from typing import NamedTuple

import numpy as np
import openseespy.opensees as ops

from stbl.mechanics.pair import Pair

OUTER, SPRINGS = 10_000, 20_000


class Settings(NamedTuple):
    elements: int
    steps: int
    penalty: float  # of one gap spring, in EI/L³ of the inner beam
    algorithm: str
    must_finish: bool = False  # otherwise a run that breaks off gives the highest load that it reached


def _build(pair: Pair, settings: Settings, plastic: bool) -> tuple[int, range]:
    """Returns the last node of the inner beam, and the nodes that the outer one covers."""
    ops.wipe()
    ops.logFile(os.devnull, "-noEcho")
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    start, end = pair.span
    left, right = (int(np.ceil(overhang / pair.length * settings.elements)) for overhang in pair.overhang)
    inside = np.linspace(start, end, settings.elements - left - right + 1)
    x = np.concatenate((np.linspace(0, start, left + 1)[:-1], inside, np.linspace(end, pair.length, right + 1)[1:]))
    covered, bow = range(left, len(x) - right), pair.bow_at(x)[:, 0]
    chord = bow if pair.tied else np.interp(x, pair.span, bow[[covered[0], covered[-1]]])
    ops.geomTransf("Corotational" if plastic else "PDelta", 1)
    for tag, (offset, beam, nodes, axis) in enumerate(
        ((0, pair.inner, range(len(x)), bow), (OUTER, pair.outer, covered, chord)), 1
    ):
        if plastic:
            ops.uniaxialMaterial("Steel01", tag, beam.strength, beam.modulus, 1e-6)
            ops.section("Fiber", tag)
            for lever, area in beam.fibres:
                ops.fiber(lever, 0.0, area, tag)
            ops.beamIntegration("Legendre", tag, tag, 2)
        for node in nodes:
            ops.node(offset + node, x[node], axis[node])
        for node in nodes[1:]:
            ends = offset + node, offset + node - 1, offset + node
            if plastic:
                ops.element("dispBeamColumn", *ends, 1, tag)
            else:
                ops.element("elasticBeamColumn", *ends, beam.area, beam.modulus, beam.inertia, 1)
    stiffness, far = settings.penalty * pair.inner.bending_stiffness / pair.length**3, pair.length
    for node in covered[1:-1]:
        low, high = (side * pair.gap - bow[node] + chord[node] for side in (-1, 1))
        strains, forces = (low - far, low, high, high + far), (-stiffness * far, 0.0, 0.0, stiffness * far)
        ops.uniaxialMaterial("ElasticMultiLinear", SPRINGS + node, "-strain", *strains, "-stress", *forces)
        ops.element("zeroLength", SPRINGS + node, OUTER + node, node, "-mat", SPRINGS + node, "-dir", 2)
    ops.fix(0, 1, 1, 0)
    ops.fix(len(x) - 1, 0, 1, 0)
    if pair.tied:
        ops.fix(OUTER, 1, 1, 0)
        ops.fix(OUTER + covered[-1], 0, 1, 0)
    else:
        ops.fix(OUTER + covered[0], 1, 0, 0)
    for node in (covered[0], covered[-1]):
        ops.equalDOF(node, OUTER + node, 3 if pair.tied else 2)
    ops.timeSeries("Linear", 1)
    ops.constraints("Plain")
    ops.numberer("RCM")
    ops.system("BandGeneral")
    ops.test("NormDispIncr", 1e-3, 30)
    ops.algorithm(settings.algorithm)
    return len(x) - 1, covered


def _advance(integrator: tuple, step: float, halvings: int = 6) -> None:
    ops.integrator(*integrator, step)
    if ops.analyze(1) != 0:
        if not halvings:
            raise ArithmeticError("no convergence")
        for _ in range(2):
            _advance(integrator, step / 2, halvings - 1)


def _push(tag: int, *forces: tuple[int, float]) -> None:
    ops.pattern("Plain", tag, 1)
    for node, force in forces:
        ops.load(node, force, 0.0, 0.0)


def elastic_state(pair: Pair, load: float, settings: Settings) -> dict[str, float]:
    last, covered = _build(pair, settings, plastic=False)
    _push(1, (last, -load))
    ops.analysis("Static")
    for _ in range(settings.steps):
        _advance(("LoadControl",), 1 / settings.steps)
    return {
        "at_load.contact_force": sum(abs(ops.eleForce(SPRINGS + node, 2)) for node in covered[1:-1]),
        "at_load.core_moment": max(abs(ops.eleForce(node + 1, 3)) for node in range(last)),
        "at_load.sleeve_moment": max(abs(ops.eleForce(OUTER + node, 3)) for node in covered[1:]),
        "at_load.deflection": max(abs(ops.nodeCoord(node, 2) + ops.nodeDisp(node, 2)) for node in range(last)),
    }


def peak_load(pair: Pair, misfit: float, reach: float, settings: Settings) -> dict[str, float]:
    """`reach` is a shortening beyond the peak, which the user is taken to know."""
    last, covered = _build(pair, settings, plastic=True)
    ops.analysis("Static")
    if pair.tied:  # a stiff spring between the two ends, forced open by the misfit
        stiffness = 1e4 * pair.inner.axial_stiffness / pair.length
        ops.uniaxialMaterial("Elastic", 3, stiffness)
        ops.element("zeroLength", SPRINGS + last, OUTER + last, last, "-mat", 3, "-dir", 1)
        _push(2, (last, -stiffness * misfit), (OUTER + last, stiffness * misfit))
        for _ in range(settings.steps // 2):
            _advance(("LoadControl",), 1 / (settings.steps // 2))
        ops.loadConst("-time", 0.0)
    _push(1, (last, -1.0))
    highest = crest = 0.0
    for _ in range(settings.steps):
        try:
            _advance(("DisplacementControl", last, 1), -reach / settings.steps)
        except ArithmeticError:
            if settings.must_finish:
                raise
            return {"peak.load": max(highest, ops.getTime())}
        highest = max(highest, load := ops.getTime())
        if crest or any(ops.eleForce(SPRINGS + node, 2) for node in covered[1:-1]):
            crest = max(crest, load)
        if load < 0.99 * crest:
            break
    return {"peak.load": highest}
