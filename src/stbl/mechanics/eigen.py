"""The lowest positive buckling factors λ of a band matrix pair: those that make K + λ·G singular.

K + λ·G is positive definite exactly when no eigenvalue lies in (0, λ]. That test, by Cholesky's factorisation, cannot
skip a mode, whatever the size of the reference load, the negative eigenvalues or the clusters.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from stbl.errors import SolverError
from stbl.mechanics import banded
from stbl.mechanics.banded import Array, Factor, Mask

_TOLERANCE = 1e-7
# A factor this many times the one that buckles a single element is rounding error, not a mode.
_NO_MODE = 1e7
# The search for a bracket starts with this ratio, which soon grows to the longest.
_NEAR_GUESS, _FAR_FROM_GUESS, _LONGEST_STRIDE = 1.002, 4.0, 16.0


def lowest_factor(stiffness: Array, geometric: Array, held: Mask, guess: float = 0.0) -> tuple[float, Array] | None:
    """The factor and its mode, by bisection, which suits a narrow band. None if there is no such factor."""
    factor = banded.stable_factor(stiffness, held)
    if factor is None:
        raise SolverError("the unloaded member has no stiffness against some movement")
    weight = np.where(held, 0.0, 1 / np.sqrt(np.where(held, 1.0, stiffness[:, 0])))
    size, width = stiffness.shape
    rows = np.minimum(np.arange(size)[:, None] + np.arange(width), size - 1)
    strongest = float(np.abs(geometric * weight[:, None] * weight[rows]).max())
    if strongest == 0:
        return None

    stable, unstable = 0.0, math.inf
    trial, stride = (guess, _NEAR_GUESS) if guess else (1e-3 / strongest, _FAR_FROM_GUESS)
    while stable < unstable * (1 - _TOLERANCE):
        if attempt := banded.stable_factor(stiffness, held, geometric, trial):
            stable, factor = trial, attempt
        else:
            unstable = trial
        if unstable == math.inf:
            if stable * strongest > _NO_MODE:
                return None
            trial, stride = stable * stride, min(stride**4, _LONGEST_STRIDE)
        elif stable == 0:
            trial, stride = unstable / stride, min(stride**4, _LONGEST_STRIDE)
        else:
            trial = stable * math.sqrt(unstable / stable)
    return stable, nearest_mode(factor, stiffness, banded.unsymmetric_seed(size) * weight)


def nearest_mode(factor: Factor, metric: Array, seed: Array, rounds: int = 3) -> Array:
    """Of a matrix that is nearly singular, by inverse iteration."""
    mode = seed
    for _ in range(rounds):
        mode = factor.solve(banded.multiply(metric, mode))
        mode /= np.abs(mode).max()
    return mode


class Approximation(NamedTuple):
    """A factor from above, and its mode as a combination of Lanczos's vectors."""

    factor: float
    error: float  # a bound on the relative error of `factor` less the shift
    weights: Array
    basis: Array

    @property
    def mode(self) -> Array:
        return self.weights @ self.basis


def lanczos(shifted: Factor, shift: float, geometric: Array, load: Array, most: int) -> Iterator[list[Approximation]]:
    """Ever better approximations of the factors above `shift`, lowest first, which suits a wide band.

    `shifted` is the stable factor of K + shift·G. The search starts from the displacements under `load`.
    """
    steps_between_looks = 4
    basis, forces = np.empty((2, most, len(load)))  # each force is K + shift·G times its displacement
    projected = np.zeros((most, most))
    displacement = shifted.solve(load)
    length = math.sqrt(max(float(displacement @ load), 0.0))
    for step in range(most if length else 0):
        basis[step], forces[step] = displacement / length, load / length
        load = -banded.multiply(geometric, basis[step])
        projected[step, : step + 1] = shares = basis[: step + 1] @ load
        load -= shares @ forces[: step + 1]
        load -= (basis[: step + 1] @ load) @ forces[: step + 1]  # again, against rounding error
        displacement = shifted.solve(load)
        length = math.sqrt(max(float(displacement @ load), 0.0))
        is_last = step + 1 == most or length <= 1e-12 * np.abs(projected).max()
        if is_last or (step + 1) % steps_between_looks == 0:
            inverses, vectors = np.linalg.eigh(projected[: step + 1, : step + 1])
            yield [
                Approximation(shift + 1 / inverse, length * abs(vector[-1]) / inverse, vector, basis[: step + 1])
                for inverse, vector in zip(inverses[::-1].tolist(), vectors.T[::-1], strict=True)
                if inverse > 0
            ]
        if is_last:
            return
