"""Plane beam elements for large displacements and yielding fibres. `core/c/plane_beam.c` has the element."""

import math
from collections.abc import Sequence
from ctypes import addressof, c_double
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from stbl.core.library import WHOLE, Record, fields, indices, kernels, pointer
from stbl.mechanics.banded import Array
from stbl.mechanics.chain import Chain

_STATIONS, _MOST_FIBRES, _FIBRE_GROUP = 2, 32, 4


@dataclass(frozen=True)
class Beam:
    """One member, bending in one plane about an axis of symmetry."""

    modulus: float
    area: float
    inertia: float
    half_depth: float = 0.0
    strength: float | None = None
    hardening: float = 0.0
    fibres: tuple[tuple[float, float], ...] = ()  # (distance from the axis, area)

    @property
    def bending_stiffness(self) -> float:
        return self.modulus * self.inertia

    @property
    def axial_stiffness(self) -> float:
        return self.modulus * self.area

    def stress(self, force: float, moment: Array) -> Array:
        return abs(force) / self.area + np.abs(moment) * (self.half_depth / self.inertia)


class Response(NamedTuple):
    energy: float  # stored and dissipated
    gradient: Array
    hessian: Array
    forces: Array  # (element, 6): two forces and an anticlockwise moment at each end
    history: Array
    yielded: bool


class _PlaneBeams(Record):
    _fields_ = fields("fibres", "", "chain chords kinds steels layers springs")


class PlaneBeams:
    def __init__(
        self, chain: Chain, axes: Array, beams: Sequence[Beam], kinds: NDArray[np.intp], springs: Array, plastic: bool
    ) -> None:
        """`axes` (element, end, 3) holds the stress-free place and slope of each end, and `kinds` picks its beam.

        `springs` (2, unknown) holds the stiffness of each unknown's spring, and where that is at rest.
        """
        count, size = chain.count, chain.size
        chords = np.empty((count, 5))
        chords[:, :2] = axes[:, 1, :2] - axes[:, 0, :2]
        chords[:, 2] = np.hypot(chords[:, 0], chords[:, 1])
        curl = axes[:, :, 2] - np.arctan2(chords[:, 1], chords[:, 0])[:, None]
        chords[:, 3:] = curl - math.tau * np.round(curl / math.tau)
        layers = np.array([beam.fibres for beam in beams]) if plastic else np.zeros((len(beams), 0, 2))
        fibres = layers.shape[1]
        if fibres > _MOST_FIBRES or fibres % _FIBRE_GROUP:
            raise IndexError(f"fibres come in groups of {_FIBRE_GROUP}, and at most {_MOST_FIBRES}")
        reaches = np.abs(layers[:, :, 0]).max(axis=1, initial=0.0).tolist()
        steels = [
            (beam.modulus, beam.area, beam.inertia, (fibres and beam.strength) or math.inf, beam.hardening, reach)
            for beam, reach in zip(beams, reaches, strict=True)
        ]
        self._record = record = _PlaneBeams(fibres)
        record.link("chain", chain)
        record.attach("chords", chords, (count, 5))
        record.attach("kinds", indices(kinds, 0, len(beams)), (count,), WHOLE)
        record.attach("steels", np.array(steels, dtype=float), (len(beams), 6))
        record.attach("layers", layers.swapaxes(1, 2).copy(), (len(beams), 2, fibres))
        record.attach("springs", springs, (2, size))
        self.unstrained = np.zeros((count, _STATIONS, fibres + 1))
        self._kinds, self._band, self._ends = (len(beams),), (size, chain.width), (count, 6)

    def respond(self, unknowns: Array, history: Array, free_strain: Array) -> Response:
        """An element carries no force at the `free_strain` of its kind: a misfit, or heat."""
        vector, fibres = self._band[:1], self.unstrained.shape
        after, gradient, hessian, forces = (
            np.empty(fibres),
            np.empty(vector),
            np.empty(self._band),
            np.empty(self._ends),
        )
        energy = c_double()
        yielded = kernels.plane_beams_respond(
            addressof(self._record),
            pointer(unknowns, vector),
            pointer(free_strain, self._kinds),
            pointer(history, fibres),
            pointer(after, fibres),
            pointer(gradient, vector),
            pointer(hessian, self._band),
            pointer(forces, self._ends),
            addressof(energy),
        )
        return Response(energy.value, gradient, hessian, forces, after, bool(yielded))
