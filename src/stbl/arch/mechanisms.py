"""Whether supports and braces stop every movement of the member as rigid bodies."""

import numpy as np

from stbl.arch.model import Arch

_RANK_TOLERANCE = 1e-7


def _stops_all(rows: list[list[float]], movements: int) -> bool:
    return bool(rows) and np.linalg.matrix_rank(np.array(rows), tol=_RANK_TOLERANCE) == movements


def stands_in_plane(arch: Arch) -> bool:
    """The movements are two shifts, a turn, and the turn of the part right of a hinge."""
    hinge = arch.length if arch.hinge is None else arch.hinge

    def movements(place: float) -> tuple[list[float], ...]:
        """Across, up and turning."""
        point, pivot = (arch.axis.point(np.array([place, hinge])) / arch.length).tolist()
        beyond = float(place > hinge)
        arm = (point - pivot) * beyond
        return [1, 0, -point.imag, -arm.imag], [0, 1, point.real, arm.real], [0, 0, 1, beyond]

    rows = [movements(prop.place)[1] for prop in arch.props]
    for end, support in enumerate(arch.in_plane):
        across, up, turning = movements(end * arch.length)
        rows += [across] * (arch.holds_sideways(end) or bool(end and arch.spread))
        rows += [up] * (support != "free") + [turning] * (support == "fixed")
    return _stops_all(rows, 3 if arch.hinge is None else 4)


def stands_out_of_plane(arch: Arch) -> bool:
    """The movements are a shift sideways, and a turn about each axis of the plane."""

    def movements(place: float, height: float = 0.0) -> tuple[list[float], ...]:
        """Sideways, twisting, and swinging in plan."""
        tangent = complex(arch.axis.tangent(np.array(place)))
        point = (complex(arch.axis.point(np.array([place]))[0]) + 1j * tangent * height) / arch.length
        return [1, point.imag, -point.real], [0, tangent.real, tangent.imag], [0, tangent.imag, -tangent.real]

    rows: list[list[float]] = []
    for end, support in enumerate(arch.out_of_plane):
        rows += movements(end * arch.length)[: {"free": 0, "fork": 2, "fixed": 3}[support]]
    for brace in arch.braces:
        for place in {brace.start, (brace.start + brace.end) / 2, brace.end}:
            sideways, twisting, _ = movements(place, float(arch.sections.height(brace.at, np.array([place]))[0]))
            rows += [sideways] * bool(brace.lateral) + [twisting] * bool(brace.twist)
    return _stops_all(rows, 3)
