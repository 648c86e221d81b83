"""Large-displacement, elastic-plastic equilibrium of a pair whose ends are pushed together.

A state is a local minimum of the energy of its step, stored and dissipated, within the gap. It is found by Newton's
method within a trust region, where each iteration solves the contact for the quadratic model of that energy.
"""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from stbl.mechanics import banded
from stbl.mechanics.banded import Array
from stbl.mechanics.contact import Contact, Descent
from stbl.mechanics.layout import ALONG, OUTER, RELATIVE, Layout
from stbl.mechanics.pair import Pair
from stbl.mechanics.plane_beam import PlaneBeams, Response
from stbl.mechanics.profile import Profile, meshed_profile

# Even a member called straight has to choose a side to buckle to.
_LEAST_BOW = 1e-6
# The energy that one more iteration may still gain, over the stored energy; that iteration is still taken.
_TOLERANCE = 1e-6
# The trust region, in radians. A deflection counts as a turn of a third of the length.
_WIDEST, _WIDEN, _NARROW = 0.05, 3.0, 0.3
# It narrows by this after a step that raised the energy, or the steps could zigzag across a valley.
_NARROW_UPHILL = 0.5
# An iteration is kept if it gains this part of the energy that its model promised.
_LEAST_GAIN = 1e-4
# A shape may simply be cut off at a wall if that kinks it by less than this, in radians.
_HARMLESS_KINK = 1e-4
_SHEAR_AND_MOMENT = [1, 2, 4, 5]


class State(NamedTuple):
    shortening: float
    misfit: tuple[float, float]  # the strain at which the inner and the outer beam would be stress-free
    unknowns: Array
    gradient: Array
    response: Response
    load: float
    iterations: int

    @property
    def yielded(self) -> bool:
        return self.response.yielded


class NonlinearPair:
    def __init__(self, pair: Pair, nodes: Array, plastic: bool) -> None:
        if abs(pair.bow[0]) < _LEAST_BOW * pair.length:
            pair = replace(pair, bow=(math.copysign(_LEAST_BOW * pair.length, pair.bow[0]), *pair.bow[1:]))
        self.pair, self.nodes = pair, nodes
        self.layout = layout = Layout(pair, nodes, axial=True)
        self.fit = fit = layout.fit(pair)
        axes = np.empty((2, len(nodes), 3))
        axes[..., 0], axes[..., 1], axes[..., 2] = nodes, fit.stress_free[..., 0], np.arctan(fit.stress_free[..., 1])
        ends = layout.by_element(axes).reshape(-1, 2, 3)
        springs = np.zeros((2, layout.size))
        for spring in fit.springs:
            springs[:, spring.unknown] = spring.stiffness, spring.rest
        self._kinds = (np.arange(len(ends)) >= len(nodes) - 1).astype(np.intp)
        self.beams = PlaneBeams(layout.chain(), ends, (pair.inner, pair.outer), self._kinds, springs, plastic)

        loaded = OUTER if pair.tied else RELATIVE
        self._pushed = layout.unknown(len(nodes) - 1, loaded, ALONG)
        strained = np.zeros((len(nodes), layout.width))
        strained[:, ALONG] = nodes / pair.length
        self._along = layout.unknowns(strained, strained * pair.tied)  # a uniform strain
        rest = np.zeros(layout.size)
        response = self.beams.respond(rest, self.beams.unstrained, np.zeros(2))
        reach = np.tile([1 / pair.length, 3 / pair.length, 1.0], 2 * len(nodes))
        self._contact = Contact(fit.bounds, response.hessian, reach)
        self._elastic = response.hessian
        self.unassembled = State(0.0, (0.0, 0.0), self._fitted(rest), response.gradient, response, 0.0, 0)

    def _fitted(self, unknowns: Array) -> Array:
        """A shape that crosses a wall is pressed back as elastic beams would be, since cutting it off would kink it."""
        cut = self._contact.feasible(unknowns)
        if np.abs(cut - unknowns).max() <= _HARMLESS_KINK * self.pair.length / len(self.nodes):
            return cut
        return self._contact.descend(self._elastic, banded.multiply(self._elastic, cut - unknowns), cut).position

    def settle(
        self,
        before: State,
        shortening: float | None,
        misfit: tuple[float, float],
        guess: Array | None = None,
        patience: int = 40,
    ) -> State | None:
        """The stable state that follows `before`, or None. Without a `shortening` the end is free and unloaded."""
        unknowns = before.unknowns if guess is None else guess
        self._contact.prescribe(self._pushed, None if shortening is None else -shortening)
        if shortening is not None:
            unknowns = unknowns - (shortening + unknowns[self._pushed]) * self._along
        unknowns = self._fitted(unknowns)
        history, free_strain = before.response.history, np.array(misfit)
        here = self.beams.respond(unknowns, history, free_strain)
        radius, energy_before = _WIDEST, here.energy
        for iteration in range(1, patience + 1):
            descent = self._contact.descend(here.hessian, here.gradient, unknowns, radius)
            trial = self.beams.respond(descent.position, history, free_strain)
            if descent.settled and descent.gain <= _TOLERANCE * abs(here.energy) + 1e-18:
                moved, load = -float(descent.position[self._pushed]), -float(descent.gradient[self._pushed])
                return State(moved, misfit, descent.position, descent.gradient, trial, load, iteration)
            # A good step may stretch the axis for one iteration, so it need only beat the energy before last.
            if trial.energy < max(energy_before, here.energy) - _LEAST_GAIN * descent.gain:
                radius = _next_radius(radius, descent, here.energy - trial.energy)
                energy_before, unknowns, here = here.energy, descent.position, trial
            elif (radius := _NARROW * descent.farthest) == 0:
                break
        return None

    def touches(self, state: State) -> bool:
        return self.pair.gap == 0 or bool(self.layout.walls_touched(state.unknowns, self.fit.bounds).any())

    def _compression(self, state: State) -> tuple[float, float]:
        middle, forces = len(self.nodes) // 2, state.response.forces
        outer = forces[len(self.nodes) - 1 + middle, 0] if self.pair.tied else 0.0
        return float(forces[middle, 0]), float(outer)

    def stress_ratio(self, state: State) -> float:
        """The highest extreme-fibre stress over yield strength, while elastic."""
        moments, inner = np.abs(state.response.forces[:, 2::3]), len(self.nodes) - 1
        largest = moments[:inner].max(), moments[inner:].max()
        parts = zip((self.pair.inner, self.pair.outer), self._compression(state), largest, strict=True)
        return max(float(beam.stress(force, moment)) / (beam.strength or math.inf) for beam, force, moment in parts)

    def profile(self, state: State, datum: float = 0.0) -> Profile:
        """Shortening is counted from `datum`."""
        forces = state.response.forces[:, _SHEAR_AND_MOMENT]
        loads = state.load, self._compression(state), state.shortening - datum
        return meshed_profile(self.pair, self.layout, self.fit, state.unknowns, state.gradient, forces, *loads)


def _next_radius(radius: float, descent: Descent, gained: float) -> float:
    """A trust region that cut a descent short grows if half the promise was kept."""
    if descent.settled:
        return radius
    if gained < 0:
        return _NARROW_UPHILL * radius
    return min(_WIDEN * radius, _WIDEST) if gained > descent.gain / 2 else radius
