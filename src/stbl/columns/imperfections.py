"""The bows that a code admits in a column.

With first yield as the limit, a bow must stand for residual stress too. Its amplitude is the one with which a member
that the code knows yields exactly on its column curve. There are two such members: the inner part alone, and both
parts with no gap. With the peak as the limit, it is the code's bow for an analysis with yield.
"""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from stbl.codes.en1993.buckling import plastic_bow
from stbl.codes.interface import Code
from stbl.codes.working import Sheet
from stbl.mechanics.elastic_pair import ElasticPair, buckling_load
from stbl.mechanics.pair import Pair

WAVES = 3
# Over the length of a half-wave: the tolerance of straightness, below which no amplitude is taken.
STRAIGHTNESS = 1 / 1000
_ELEMENTS = 32
# A part with this share of its stiffness holds nothing, and keeps the matrix regular.
_ABSENT = 1e-6


class Rules(NamedTuple):
    code: Code
    curve: str
    at_peak: bool

    @property
    def plastic_bow(self) -> float:
        """Over the length."""
        return plastic_bow(self.code.like_european(self.curve))

    def strength(self, squash: float, critical: float) -> float:
        return squash * self.code.reduction(math.sqrt(squash / critical), self.curve, Sheet(self.code.name), "y")


def _on_the_curve(pair: Pair, rules: Rules) -> float:
    """The half sine wave with which a pair that has no gap first yields on the column curve."""
    squash = pair.axial_stiffness * min((beam.strength or math.inf) / beam.modulus for beam in pair.loaded)
    load = rules.strength(squash, buckling_load(pair))
    unit = replace(pair, bow=(1.0,), outer_bow=1.0)
    model = ElasticPair(unit, unit.nodes(_ELEMENTS, sharpness=0, least=2))
    bends = model.equilibrium(load, model.unloaded())
    curvatures = np.abs(model.end_forces(bends)[0][:, 1::2]).max(axis=1) * model.stress_rates[:, 0]
    inner, outer = (float(own.max()) for own in np.split(curvatures, [len(model.nodes) - 1]))
    strain = load / pair.axial_stiffness
    left = [1 - strain * beam.modulus / (beam.strength or math.inf) for beam in pair.loaded]
    return min(left[0] / inner, (left[1] if pair.tied else 1.0) / outer if outer else math.inf)


def joint_amplitude(pair: Pair, rules: Rules) -> float:
    """Of the half sine wave that both parts share."""
    if rules.at_peak:
        return rules.plastic_bow * pair.length
    return max(_on_the_curve(replace(pair, gap=0.0), rules), STRAIGHTNESS * pair.length)


def inner_amplitudes(pair: Pair, rules: Rules) -> tuple[float, ...]:
    """Of sin(nπx/L), for the inner part alone."""
    inner, waves = pair.inner, range(1, WAVES + 1)
    if rules.at_peak:
        return tuple(rules.plastic_bow * pair.length / n for n in waves)
    absent = replace(inner, inertia=_ABSENT * inner.inertia, strength=None)
    bare = replace(pair, outer=absent, gap=0.0, overhang=(0.0, 0.0), tied=False)
    slender, kern = math.sqrt(bare.squash_load / pair.euler_load), inner.inertia / (inner.half_depth * inner.area)
    higher = (kern * rules.code.equivalent_bow(slender / n, rules.curve) for n in waves[1:])
    amplitudes = _on_the_curve(bare, rules), *higher
    return tuple(max(size, STRAIGHTNESS * pair.length / n) for n, size in zip(waves, amplitudes, strict=True))
