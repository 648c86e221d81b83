"""Meshes that halve until a buckling factor has settled."""

from collections.abc import Callable
from typing import Protocol, TypeVar

from stbl.errors import SolverError

# Half of the 0.1% that is promised. The error of the finer mesh is far below the change from the coarser.
_SETTLED = 5e-4
_MOST_HALVINGS = 6


class Buckled(Protocol):
    @property
    def factor(self) -> float | None: ...


T = TypeVar("T", bound=Buckled)


def settle(solve: Callable[[int, float], T], name: str) -> tuple[T, T, float]:
    """The last two solutions and their relative difference. `solve` takes the number of halvings, and a guess."""
    coarse = solve(0, 0.0)
    for halvings in range(1, _MOST_HALVINGS + 1):
        fine = solve(halvings, coarse.factor or 0.0)
        if fine.factor is None and coarse.factor is None:
            return coarse, fine, 0.0
        if fine.factor and coarse.factor and (change := abs(coarse.factor / fine.factor - 1)) < _SETTLED:
            return coarse, fine, change
        coarse = fine
    last = f"; the finest mesh gave {coarse.factor:.4g}" if coarse.factor else ""
    raise SolverError(f"the {name} buckling factor did not settle to 0.1%{last}")
