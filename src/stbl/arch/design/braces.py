"""The design forces of the braces: the larger of the code's rule, and what the bowed member asks of them."""

from typing import NamedTuple

import numpy as np

from stbl.arch.analysis.elastic import Elastic
from stbl.arch.model import Arch, Brace
from stbl.codes.interface import Code

# Of the length between braces: the bow of EN 1993-1-1, 5.3.3, which is also the AISC's.
_BOW = 1 / 500


class BraceForce(NamedTuple):
    """Per length in a deck. None where it does not hold that, or the member buckles below its loads."""

    brace: Brace
    force: float | None
    torque: float | None


def bays(arch: Arch) -> np.ndarray:
    return np.diff(sorted({0.0, arch.length, *(brace.start for brace in arch.braces if not brace.is_deck)}))


def buckling_length(elastic: Elastic) -> float:
    """The longest bay, or the half-wave of the lowest mode if that is longer. A cantilever counts twice."""
    arch = elastic.arch
    wave = arch.length / (elastic.rigid.half_waves or np.inf)
    longest = (
        max(wave, arch.sections.depth)
        if any(brace.is_deck for brace in arch.braces)
        else max(wave, float(bays(arch).max()))
    )
    return longest * (2 if "free" in arch.out_of_plane else 1)


def brace_forces(elastic: Elastic, code: Code) -> list[BraceForce]:
    arch, first, mode, lowest = elastic.arch, elastic.first, elastic.beam, elastic.lateral_factor
    if lowest is not None and lowest <= 1:
        return [BraceForce(brace, None, None) for brace in arch.braces]
    depths, found = arch.sections.constant("depth", first.places), []
    of_force, of_moment = code.brace_shares
    # The lever between the flanges is taken as 0.9 of the depth.
    compression, flange = np.maximum(-first.forces.tension, 0.0), np.abs(first.forces.moment) / (0.9 * depths)
    crest = float((np.abs(mode.lateral) + np.abs(mode.twist) * arch.sections.depth / 2).max())
    growth = _BOW * buckling_length(elastic) / crest / (lowest - 1) if crest and lowest else 0.0
    for brace, (force, torque) in zip(arch.braces, (growth * mode.brace_forces).tolist(), strict=True):
        reach = 0.0 if brace.is_deck else float(bays(arch).max()) / 2
        near = (first.places >= brace.start - reach - arch.length / 200) & (
            first.places <= brace.end + reach + arch.length / 200
        )
        rule = float((of_force * compression + of_moment * flange)[near].max())
        if brace.is_deck:  # EN 1993-1-1, 5.3.3(2), with the deck's own deflection as large as the bow
            rule = 8 * float((compression + flange)[near].max()) * 2 * _BOW / (brace.end - brace.start)
        torque = max(torque, rule * float(depths[near].max()) / 2)
        found.append(BraceForce(brace, max(force, rule) if brace.lateral else None, torque if brace.twist else None))
    return found
