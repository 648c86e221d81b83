"""The elements of a member in space. `core/c/strips.c` and `core/c/rod.c` have them."""

from ctypes import addressof
from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from stbl.core.library import WHOLE, Record, fields, indices, kernels, pointer
from stbl.mechanics.banded import Array

# The unknowns of a line at a station: three displacements and a twist, then their rates along the member.
SIDEWAYS, TWIST, RATE, PER_LINE = 2, 3, 4, 8
POINTS = 0.5 + np.sqrt(0.15) * np.array([-1.0, 0.0, 1.0])
WEIGHTS = np.array([5.0, 8.0, 5.0]) / 18
_LAYERS, _HISTORY, _CUT = 5, 4, 13


class Task(IntEnum):
    ELASTIC = 0  # first-order theory
    PLASTIC = 1  # large displacements and yield
    GEOMETRIC = 2  # the stiffness that first-order stresses add


class Response(NamedTuple):
    gradient: Array
    hessian: Array
    strains: Array  # by Gauss point
    stresses: Array  # the highest equivalent one at each Gauss point
    history: Array


class _Call(Record):
    _fields_ = fields("task wants_matrix", "", "unknowns rest before after gradient hessian strains stresses")


class _Strips(Record):
    _fields_ = fields(
        "stations lines strips width", "modulus poisson hardening", "places edges positions cuts strengths"
    )


class _Rod(Record):
    _fields_ = fields("stations fibres width", "modulus shear_modulus hardening", "places positions sections strengths")


class Elements(NamedTuple):
    kernel: Any
    record: Record
    band: tuple[int, int]
    strains: tuple[int, ...]  # shapes
    history: tuple[int, ...]

    def respond(
        self, task: Task, unknowns: Array, base: Array | None, rest: Array | None = None, before: Array | None = None
    ) -> Response:
        """The Hessian is added to a copy of `base`, or left out without one. The strains `rest` have no stress."""
        wants_history = task == Task.PLASTIC or isinstance(self.record, _Rod)
        history = self.history if wants_history else (0,)
        hessian = np.zeros((0,)) if base is None else base.copy()
        found = Response(
            np.zeros(self.band[0]), hessian, np.zeros(self.strains), np.zeros(self.strains[:-1]), np.zeros(history)
        )
        call = _Call(task, base is not None)
        call.attach("unknowns", unknowns, self.band[:1])
        call.attach("rest", np.zeros(self.strains) if rest is None else rest, self.strains)
        call.attach("before", np.zeros(history) if before is None else before, history)
        call.after, call.gradient = pointer(found.history, history), pointer(found.gradient, self.band[:1])
        call.hessian = 0 if base is None else pointer(hessian, self.band)
        call.strains, call.stresses = pointer(found.strains, self.strains), pointer(found.stresses, self.strains[:-1])
        self.kernel(addressof(self.record), addressof(call))
        return found


def strips(
    places: Array,
    edges: NDArray[np.intp],
    positions: Array,
    cuts: Array,
    strengths: Array,
    steel: tuple[float, ...],
    joins_stations: bool,
) -> Elements:
    """`steel` is the modulus, Poisson's ratio and the plastic modulus. With `joins_stations`, the band is wide enough
    to tie any unknown to those of the next station."""
    stations, lines, count = len(places), positions.shape[1], len(edges)
    width = PER_LINE * (2 * lines if joins_stations else lines + int(np.abs(edges[:, 0] - edges[:, 1]).max()) + 1)
    record = _Strips(stations, lines, count, width, *steel)
    record.attach("places", places, (stations,))
    record.attach("edges", indices(edges, 0, lines), (count, 2), WHOLE)
    record.attach("positions", positions, (stations, lines, 2, 3))
    record.attach("cuts", cuts, (stations, count, _CUT))
    record.attach("strengths", strengths, (stations - 1,))
    points = (stations - 1, count, len(POINTS), len(POINTS))
    return Elements(
        kernels.strips_respond, record, (stations * lines * PER_LINE, width), (*points, 6), (*points, _LAYERS, _HISTORY)
    )


def rod(places: Array, positions: Array, fibres: Array, strengths: Array, steel: tuple[float, ...]) -> Elements:
    """`steel` is the modulus, the shear modulus and the plastic modulus."""
    stations, count = len(places), fibres.shape[1]
    record = _Rod(stations, count, 2 * PER_LINE, *steel)
    record.attach("places", places, (stations,))
    record.attach("positions", positions, (stations, 1, 2, 3))
    record.attach("sections", fibres, (stations - 1, count, 4))
    record.attach("strengths", strengths, (stations - 1,))
    points = (stations - 1, len(POINTS))
    return Elements(
        kernels.rod_respond, record, (stations * PER_LINE, 2 * PER_LINE), (*points, 4), (*points, count, _HISTORY)
    )
