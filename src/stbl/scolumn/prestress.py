"""The prestress of an S-column, and what the closed forms make of it."""

import math
from typing import NamedTuple

from stbl.errors import InvalidValueError
from stbl.mechanics.pair import Pair
from stbl.mechanics.plane_beam import Beam
from stbl.scolumn import published
from stbl.scolumn.published import Assembly


class Prestress(NamedTuple):
    squeezed: Beam
    stretched: Beam
    assembly: Assembly
    euler: float  # of the squeezed part alone, in its weaker plane
    assembled: float  # before any change of temperature
    heated: float

    @property
    def ratio(self) -> float:
        return self.assembly.stiffness_ratio(self.assembled)

    @property
    def squash(self) -> float | None:
        return self.squeezed.strength and self.squeezed.strength * self.squeezed.area

    @property
    def tensile_yield(self) -> float | None:
        return self.stretched.strength and self.stretched.strength * self.stretched.area

    @property
    def optimal(self) -> float | None:
        return published.optimal_prestress(self.squash, self.euler, self.assembly) if self.squash else None

    @property
    def best_load(self) -> float | None:
        """The published load at the optimal prestress."""
        return self.squash and published.load_at_yield(self.squash, self.euler)

    @property
    def critical_load(self) -> float | None:
        return published.critical_load(self.heated, self.ratio, self.euler, self.squash)

    @property
    def usage(self) -> float:
        """The prestress over the lower of the two yield loads; 0 where those are not known."""
        return max(abs(self.assembled), abs(self.heated)) / min(self.squash or math.inf, self.tensile_yield or math.inf)


def find_prestress(
    pairs: list[Pair], bar_squeezed: bool, force: float | None, misfit: float | None, thermal_strain: float
) -> Prestress:
    """The optimal prestress without a force or a misfit. `thermal_strain` is the bar's less the tube's."""
    roles = [(pair.inner, pair.outer) if bar_squeezed else (pair.outer, pair.inner) for pair in pairs]
    squeezed, stretched = min(roles, key=lambda role: role[0].inertia)
    length = pairs[0].length
    assembly = Assembly(squeezed.axial_stiffness, stretched.axial_stiffness, length)
    state = Prestress(squeezed, stretched, assembly, math.pi**2 * squeezed.bending_stiffness / length**2, 0.0, 0.0)
    if force is None:
        force = state.optimal if misfit is None else assembly.prestress(abs(misfit))
    if force is None:
        raise InvalidValueError(
            'there is no "optimal" prestress, because the compressed part yields below its own Euler load; '
            'give a force, such as prestress = "0 kN"'
        )
    return state._replace(assembled=force, heated=force + assembly.heated(thermal_strain * (1 if bar_squeezed else -1)))
