"""Cubic beam elements for second-order theory. `core/c/cubic_beam.c` has the energy."""

from ctypes import addressof

import numpy as np

from stbl.core.library import Record, fields, kernels, pointer
from stbl.mechanics.banded import Array
from stbl.mechanics.chain import Chain


class _CubicBeams(Record):
    _fields_ = fields(pointers="chain lengths rigidities shares")


class CubicBeams:
    """An element's freedoms, and its bow, are a deflection and a slope at each end."""

    def __init__(self, chain: Chain, lengths: Array, rigidities: Array, shares: Array) -> None:
        """`shares` are the parts of the load that the elements carry."""
        self.count, self._size = chain.count, chain.size
        self.record = record = _CubicBeams()
        record.link("chain", chain)
        for name, values in (("lengths", lengths), ("rigidities", rigidities), ("shares", shares)):
            record.attach(name, values, (chain.count,))
        shape = chain.size, chain.width
        self.stiffness, self.softening = np.empty(shape), np.empty(shape)
        kernels.cubic_matrices(addressof(record), pointer(self.stiffness, shape), pointer(self.softening, shape))

    def push(self, bow: Array) -> Array:
        """What a unit load pushes on the unknowns with."""
        push = np.empty(self._size)
        kernels.cubic_push(addressof(self.record), pointer(bow, (self.count, 4)), pointer(push, push.shape))
        return push

    def end_forces(self, bow: Array, unknowns: Array, load: float) -> tuple[Array, float]:
        """By element, and the shortening from bending."""
        forces = np.empty((self.count, 4))
        given = pointer(bow, forces.shape), pointer(unknowns, (self._size,))
        return forces, kernels.cubic_forces(addressof(self.record), *given, load, pointer(forces, forces.shape))
