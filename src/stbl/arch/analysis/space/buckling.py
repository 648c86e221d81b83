"""Linear buckling of the member as plates: with distortion, and local.

The stresses come from the plate model itself. K + σ·G is factorised at a shift σ at which it is stable, which proves
that no mode lies below σ, and Lanczos's method then finds those above it in order. Each is classified by its shape.
Long waves start on a coarse mesh, which is refined where their shape asks for it. Local ones get a fine mesh, where a
lower bound says that they could come first.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from stbl.arch.analysis.lateral import Mode, half_waves
from stbl.arch.analysis.space import local
from stbl.arch.analysis.space.body import Plates
from stbl.arch.analysis.space.model import Model
from stbl.arch.analysis.space.restraints import Density, stations
from stbl.arch.analysis.space.shapes import Movement, movement, roughness
from stbl.arch.analysis.statics import FirstOrder
from stbl.case.limits import MOST_MODELLED_PLATES
from stbl.errors import SolverError
from stbl.mechanics import banded, mesh
from stbl.mechanics.banded import Array
from stbl.mechanics.eigen import Approximation, lanczos
from stbl.mechanics.space import SIDEWAYS, TWIST, Task

DENSITY = Density(elements=16, per_bay=2, depths=2.5, degrees=8)
_MOST_ELEMENTS = 160  # of the coarse mesh, beyond which the waves that matter are long
_STRIPS_IN_WEB, _PER_LOCAL_WAVE, _MOST_LOCAL_ELEMENTS = 3, 1.6, 48
_PER_LATERAL_WAVE = 2.5
# A mode this rough in all may be 0.5% high. Its elements that are rougher than the second value are then halved.
_ROUGH, _ROUGH_ELEMENT, _MOST_HALVINGS = 0.1, 0.002, 3
_SHORTEST, _SETTLED = 0.4, 0.004  # an element that is halved, in depths; the change of the factor that ends it
# The strips are doubled for a mode with this part in its plates alone, or this far below the rigid section's.
_BULGING, _DISTORTED = 0.03, 1.4
# A local mode is at most this much too high on its first mesh. It lives where it moves by this part of its most.
_FIRST_LOCAL, _ALIVE = 1.1, 0.3
# The first shift, as a part of the expected factor, and what is left of it each time that it proves unstable.
_SHIFT, _RETREAT, _MOST_RETREATS = 0.8, 0.5, 5
_MOST_STEPS = 96
# The error bound at which a mode is taken. That of its factor is about the square of this.
_CONVERGED = 0.02
# A mode that takes this strain belongs to no real load.
_MOST_STRAIN = 1.0


class Buckled(NamedTuple):
    factor: float
    body: Plates
    shape: Array
    movement: Movement
    stresses: Array  # before buckling, under the loads as given


class PlateModes(NamedTuple):
    distortion: Buckled | None = None
    local: Buckled | None = None  # only if it is lower
    rigid: Buckled | None = None  # of a section with no symmetry, which the beam model cannot take


class Stressed:
    """A model under the loads as given."""

    def __init__(self, model: Model) -> None:
        self.model, rest = model, np.zeros(len(model.loads))
        self._elastic = model.elements.respond(Task.ELASTIC, rest, model.springs).hessian
        unloaded = banded.stable_factor(self._elastic, model.nothing_held)
        if unloaded is None:
            raise SolverError("the unloaded model of plates has no stiffness against some movement")
        self._unloaded = unloaded
        _, self._geometric, _, self.stresses, _ = model.elements.respond(
            Task.GEOMETRIC, unloaded.solve(model.loads), model.lifting
        )

    def _shifted(self, expected: float) -> tuple[banded.Factor, float]:
        for retreat in range(_MOST_RETREATS if expected else 0):
            shift = _SHIFT * expected * _RETREAT**retreat
            if factor := banded.stable_factor(self._elastic, self.model.nothing_held, self._geometric, shift):
                return factor, shift
        return self._unloaded, 0.0

    def lowest(
        self, expected: float, seed: Array, is_wanted: Callable[[Movement], bool], below: float = math.inf
    ) -> Buckled | None:
        """The lowest mode of a kind. If local ones crowd it out, the one that is most like the seed stands for it."""
        body, found = self.model.body, list[Approximation]()
        assert isinstance(body, Plates)
        below = min(below, _MOST_STRAIN * body.arch.material.modulus / max(float(self.stresses.max()), 1e-300))
        for found in lanczos(
            *self._shifted(expected), self._geometric, banded.multiply(self._geometric, seed), _MOST_STEPS
        ):
            for each in found:
                if each.error > _CONVERGED:
                    break
                if each.factor > below:
                    return None
                if is_wanted(moved := movement(body, each.mode)):
                    return Buckled(each.factor, body, each.mode, moved, self.stresses)
        candidates = (
            Buckled(e.factor, body, e.mode, movement(body, e.mode), self.stresses) for e in found if e.factor < below
        )
        return next((each for each in candidates if is_wanted(each.movement)), None)

    def lateral(self, beam: Mode) -> Buckled | None:
        """`beam` is a mode to start from."""
        body = self.model.body
        count, lateral, twist = (
            len(body.places),
            *(np.interp(body.places, beam.places, part) for part in (beam.lateral, beam.twist)),
        )
        size = max(np.abs(lateral).max(), np.abs(twist).max() * body.depth / 2)
        # Some noise brings in the modes that the beam's own has no part of.
        noise = banded.unsymmetric_seed(2 * count).reshape(2, -1) * (0.05 * size or 1.0)
        seed = body.rigid(np.zeros(count), np.zeros(count), lateral + noise[0], twist + 2 * noise[1] / body.depth)
        return self.lowest(beam.factor or 0.0, seed, lambda moved: moved.is_lateral(body.arch.section.is_symmetric))

    def local(self, expected: float, below: float) -> Buckled | None:
        body = self.model.body
        seed = banded.unsymmetric_seed(len(self.model.loads)).reshape(*body.points.shape, -1)
        seed[..., TWIST:] /= body.depth
        seed[..., TWIST + 1 + SIDEWAYS + 1] /= body.depth
        return self.lowest(expected, seed.ravel(), lambda moved: moved.is_local, below)


def has_plates(first: FirstOrder) -> bool:
    return 0 < len(first.arch.section.plates) <= MOST_MODELLED_PLATES


def density_for(first: FirstOrder, beam: Mode, usual: Density = DENSITY) -> Density:
    """Enough for the waves of the beam's mode, and no more than a very long member needs."""
    slenderness = first.arch.length / first.arch.sections.least_depth
    waves = min(_PER_LATERAL_WAVE * (beam.half_waves or 0), 2 * slenderness)
    return usual._replace(elements=max(usual.elements, waves), depths=max(usual.depths, slenderness / _MOST_ELEMENTS))


def _halved(mode: Buckled) -> Array:
    """The stations, with the rough elements halved."""
    places, rough = mode.body.places, roughness(mode.body, mode.shape)
    is_long = np.diff(places) > _SHORTEST * mode.body.arch.sections.least_depth
    return mesh.subdivide(places, 1 + (is_long & (rough > _ROUGH_ELEMENT) & (rough.sum() > _ROUGH)))


def _refined(first: FirstOrder, beam: Mode, mode: Buckled, strips: int) -> Buckled:
    is_distorted = mode.movement.local_part > _BULGING or (beam.factor or math.inf) > _DISTORTED * mode.factor
    for halving in range(_MOST_HALVINGS):
        places = _halved(mode)
        if len(places) == len(mode.body.places) and (halving or not is_distorted):
            break
        body = Plates(first.arch, places, strips * (1 + is_distorted))
        before, mode = mode, Stressed(Model(first, body)).lateral(as_beam_mode(mode, beam)) or mode
        if abs(before.factor / mode.factor - 1) < _SETTLED:
            break
    return mode


def _local(first: FirstOrder, density: Density, strips: int, ceiling: float, refinement: float) -> Buckled | None:
    """Sought where the bound allows one below the `ceiling`, and solved again on a finer mesh where it lives."""
    arch, bounds, most = first.arch, local.bounds(first), round(_MOST_LOCAL_ELEMENTS * refinement)
    if not (patches := local.patches(bounds, min(ceiling, 1e20), _PER_LOCAL_WAVE * refinement, most)):
        return None
    places, lowest = stations(arch, density, patches), min(float(bounds.factors.min()), ceiling)
    rough = Stressed(Model(first, Plates(arch, places, strips))).local(lowest, _FIRST_LOCAL * ceiling)
    if rough is None:
        return None
    size = np.abs(rough.movement.distortion).max(axis=1)
    parts = np.ones(len(places) - 1, dtype=np.intp)
    parts[mesh.element_of(places, rough.movement.places[size > _ALIVE * size.max()])] = 2
    body = Plates(arch, mesh.subdivide(places, parts), 2 * strips)
    found = Stressed(Model(first, body)).local(rough.factor, _FIRST_LOCAL * ceiling) or rough
    return found if found.factor < ceiling else None


def plate_modes(first: FirstOrder, beam: Mode, refinement: float = 1.0) -> PlateModes:
    if not has_plates(first) or beam.factor == 0:
        return PlateModes()
    arch, density = first.arch, density_for(first, beam).finer(refinement)
    strips = round(_STRIPS_IN_WEB * refinement)
    body = Plates(arch, stations(arch, density), strips)
    coarse = Stressed(Model(first, body))
    distortion = coarse.lateral(beam)
    distortion = distortion and _refined(first, beam, distortion, strips)
    rigid = None if arch.section.is_symmetric else Stressed(Model(first, body, keeps_its_shape=True)).lateral(beam)

    ceiling = distortion.factor if distortion else math.inf
    found = _local(first, density, strips, ceiling, refinement)
    if arch.section.form == "plates":  # a lip can let a whole wall wave, in long waves that no bound here covers
        found = coarse.local(0.0, found.factor if found else ceiling) or found
    return PlateModes(distortion, found, rigid)


def as_beam_mode(buckled: Buckled, beam: Mode) -> Mode:
    moved = buckled.movement
    waves = half_waves(moved.lateral, moved.twist * buckled.body.depth / 2)
    return Mode(buckled.factor, moved.places, moved.lateral, moved.twist, waves, 0 * beam.brace_forces, math.nan)
