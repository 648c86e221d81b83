"""The loads of an arch as forces at places."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from stbl.arch.model import LINE_LOADS, Arch, Load
from stbl.arch.taper import Height
from stbl.mechanics import mesh
from stbl.mechanics.banded import Array


class Applied(NamedTuple):
    """Forces as complex numbers, and the same times their heights."""

    places: Array
    force: Any
    raised: Any


def joined(*parts: Applied) -> Applied:
    return Applied(*(np.concatenate([np.ravel(values) for values in column]) for column in zip(*parts, strict=True)))


def point_loads(arch: Arch, loads: Iterable[Load]) -> Applied:
    points = [load for load in loads if load.type == "point"]
    places, forces = np.array([load.start for load in points]), -1j * np.array([load.values[0] for load in points])
    heights = np.array([arch.sections.height(load.at, np.array([load.start]))[0] for load in points])
    return Applied(places, forces, forces * heights)


def pressures(arch: Arch) -> list[Load]:
    """The radial loads that a uniform compression stands for, per unit of curvature."""
    return [] if "free" in arch.in_plane else [load for load in arch.loads if load.type == "compression"]


class LineLoads:
    """Summed, between `breaks`, into a straight line for each type and each kind of height."""

    def __init__(self, arch: Arch, breaks: Array, loads: Iterable[Load]) -> None:
        self._arch, self._breaks = arch, breaks
        # Each table holds (the load or the same times its distance, value at 0 or rate, stretch).
        self._tables: dict[tuple[str, Height], Array] = {}
        for load in (load for load in loads if load.type in (*LINE_LOADS, "compression")):
            named, distance = (load.at, 0.0) if isinstance(load.at, str) else (0.0, load.at)
            table = self._tables.setdefault((load.type, named), np.zeros((2, 2, len(breaks) - 1)))
            rate = (load.values[1] - load.values[0]) / (load.end - load.start)
            line = np.array([load.values[0] - rate * load.start, rate])
            table[..., slice(*breaks.searchsorted((load.start, load.end)))] += np.outer((1, distance), line)[..., None]

    def __bool__(self) -> bool:
        return bool(self._tables)

    def _unit_force(self, load_type: str, places: Array, tangent: Any) -> Any:
        """Per length of axis."""
        if load_type == "horizontal":
            return np.abs(tangent.imag) + 0j
        if load_type in ("radial", "compression"):
            return -1j * tangent * (1.0 if load_type == "radial" else self._arch.axis.curvature(places))
        if load_type == "own_weight":
            return -1j * self._arch.sections.constant("area", places)
        return -1j * (np.abs(tangent.real) if load_type == "vertical" else 1.0)

    def at(self, places: Array, weights: Array) -> Applied:
        """Gathered at Gauss points."""
        tangent, stretch = self._arch.axis.tangent(places), mesh.element_of(self._breaks, places)
        force, raised = np.zeros((2, *places.shape), dtype=complex)
        for (load_type, named), table in self._tables.items():
            size, lifted = table[:, 0, stretch] + table[:, 1, stretch] * places
            unit = self._unit_force(load_type, places, tangent) * weights
            force += unit * size
            raised += unit * (lifted + size * self._arch.sections.height(named, places))
        return Applied(places, force, raised)
