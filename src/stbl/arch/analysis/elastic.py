"""All the elastic analyses of one loading."""

from typing import NamedTuple

from stbl.arch.analysis.in_plane import InPlane
from stbl.arch.analysis.lateral import Mode
from stbl.arch.analysis.space.buckling import PlateModes, as_beam_mode
from stbl.arch.analysis.statics import FirstOrder
from stbl.arch.model import Arch


class Elastic(NamedTuple):
    first: FirstOrder
    beam: Mode
    plates: PlateModes
    in_plane: InPlane

    @property
    def arch(self) -> Arch:
        return self.first.arch

    @property
    def rigid(self) -> Mode:
        """With a section that keeps its shape. Without symmetry, only the plates can give that."""
        if self.arch.section.is_symmetric or self.beam.factor == 0:
            return self.beam
        return as_beam_mode(self.plates.rigid, self.beam) if self.plates.rigid else self.beam._replace(factor=None)

    @property
    def lateral_factor(self) -> float | None:
        """The lower of the rigid and the distorting section's."""
        factors = self.rigid.factor, self.plates.distortion.factor if self.plates.distortion else None
        return min((factor for factor in factors if factor is not None), default=None)

    @property
    def in_plane_factor(self) -> float | None:
        return min(filter(None, (self.in_plane.factor, self.in_plane.limit)), default=None)

    @property
    def lowest(self) -> float | None:
        """Of the member as a whole; 0 for a mechanism."""
        return min((f for f in (self.lateral_factor, self.in_plane_factor) if f is not None), default=None)
