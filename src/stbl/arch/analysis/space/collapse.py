"""The imperfect member to collapse, with large displacements and yield.

An imperfection is a displacement from the perfect member whose strains are stress-free. Residual stresses are added
to those strains. The imperfections are combined as EN 1993-1-5, annex C does: each leads in turn, and the others
accompany it at 70%. One that the case states acts in full every time.
"""

import math
from collections.abc import Callable
from itertools import product
from typing import NamedTuple

import numpy as np

from stbl.arch.analysis.frame import Frame
from stbl.arch.analysis.lateral import Mode
from stbl.arch.analysis.space import local
from stbl.arch.analysis.space.body import Body, Plates
from stbl.arch.analysis.space.buckling import Stressed, density_for
from stbl.arch.analysis.space.model import Model
from stbl.arch.analysis.space.restraints import Density, stations
from stbl.arch.analysis.space.shapes import Movement, movement
from stbl.arch.analysis.statics import FirstOrder
from stbl.mechanics import arc_length, banded
from stbl.mechanics.arc_length import Balance, Path, Problem, State
from stbl.mechanics.banded import Array
from stbl.mechanics.space import TWIST, Response, Task

_PLATES, _ROD = Density(elements=20, per_bay=2, depths=2.0, degrees=7), Density(32, 4, math.inf, 5)
_STRIPS_IN_WEB, _PER_LOCAL_WAVE, _MOST_LOCAL_ELEMENTS = 4, 1.6, 80
ACCOMPANYING = 0.7
# A path with no peak ends at this strain (EN 1993-1-5, C.8), this displacement over the length, or this twist.
MOST_STRAIN, MOST_DISPLACEMENT, MOST_TWIST = 0.05, 1 / 15, 0.5


class Amplitudes(NamedTuple):
    lateral: float
    in_plane: float
    local: float
    residual_stress: float


class Imperfections(NamedTuple):
    sizes: Amplitudes
    are_stated: tuple[bool, ...]  # as `Amplitudes`
    in_plane_shape: tuple[Frame, Array]  # the worst in the plane, whose largest displacement is 1
    slender_below: float  # local modes matter where their bound is under this factor


class Collapse(NamedTuple):
    model: Model
    path: Path
    amplitudes: Amplitudes  # signed, of this run
    imperfect: Array  # the unknowns that they come to

    @property
    def factor(self) -> float:
        return self.path.highest.factor

    @property
    def has_peak(self) -> bool:
        return self.path.ending != "limit"

    def stress(self, state: State) -> float:
        """The highest, but for the ends that are kept elastic."""
        return float(state.memory[self.model.body.can_yield].max())

    @property
    def failure(self) -> Movement:
        """How the member moves at the end of the path."""
        return movement(self.model.body, self.path.states[-1].moved - self.path.states[-2].moved)


def _model(first: FirstOrder, beam: Mode, imperfections: Imperfections, refinement: float) -> Model:
    arch = first.arch
    if not arch.section.plates:
        return Model(first, Body(arch, stations(arch, _ROD.finer(refinement))))
    patches = (
        local.patches(
            local.bounds(first),
            imperfections.slender_below,
            _PER_LOCAL_WAVE * refinement,
            round(_MOST_LOCAL_ELEMENTS * refinement),
        )
        if imperfections.sizes.local
        else ()
    )
    places = stations(arch, density_for(first, beam, _PLATES).finer(refinement), patches, elastic_ends=True)
    return Model(first, Plates(arch, places, _STRIPS_IN_WEB))


def _shapes(model: Model, beam: Mode, imperfections: Imperfections) -> Array:
    """Lateral, in the plane, and local, each with a largest offset of one. Zero where there is no such mode."""
    body, sizes, (frame, shape) = model.body, imperfections.sizes, imperfections.in_plane_shape
    none, shapes = np.zeros(len(body.places)), np.zeros((3, len(model.loads)))
    just_inside = body.places - 1e-9 * body.arch.length * (np.diff(body.places, append=math.inf) == 0)
    shapes[1] = body.rigid(*frame.displacement(shape, just_inside), none, none)
    if isinstance(body, Plates):
        stressed = Stressed(model)
        if sizes.lateral and (mode := stressed.lateral(beam)):
            shapes[0] = mode.shape / mode.movement.farthest_sideways
        if sizes.local and (mode := stressed.local(float(local.bounds(model.first).factors.min()), math.inf)):
            shapes[2] = mode.shape / mode.movement.farthest
    elif beam.factor:
        lateral, twist = (np.interp(body.places, beam.places, part) for part in (beam.lateral, beam.twist))
        shapes[0] = body.rigid(none, none, lateral, twist) / (np.abs(lateral) + np.abs(twist) * body.depth / 2).max()
    return shapes


def _combinations(imperfections: Imperfections, exists: list[bool], is_symmetric: bool) -> list[Amplitudes]:
    sizes = [size * known for size, known in zip(imperfections.sizes, (*exists, True), strict=True)]
    leaders = [index for index in range(3) if sizes[index] and not imperfections.are_stated[index]] or [0]
    found = []
    for leader in leaders:
        own = [
            size if index in (leader, 3) or imperfections.are_stated[index] else ACCOMPANYING * size
            for index, size in enumerate(sizes)
        ]
        # The shape in the plane already has its worse sign, but lateral buckling may prefer the other.
        for sideways, in_plane in product((1,) if is_symmetric else (1, -1), (1, -1) if leader == 0 else (1,)):
            found.append(Amplitudes(sideways * own[0] + 0.0, in_plane * own[1] + 0.0, *own[2:]))
    return list(dict.fromkeys(found))


def _run(
    model: Model,
    imperfect: Array,
    residual_stress: float,
    expected: float,
    enough: float,
    watch: Callable[[State], None],
) -> Path:
    body, elements = model.body, model.elements
    rest = elements.respond(Task.PLASTIC, imperfect, None).strains
    if isinstance(body, Plates):
        rest += body.residual_strains(residual_stress)

    def balance(moved: Array, factor: float, before: Response | None) -> Balance:
        history = before.history if before else None
        response = elements.respond(
            Task.PLASTIC, imperfect + moved, model.springs + factor * model.lifting, rest, history
        )
        loads = model.loads - banded.multiply(model.lifting, imperfect + moved)
        residual = factor * loads - response.gradient - banded.multiply(model.springs, moved)
        return Balance(residual, response.hessian, loads, response._replace(hessian=np.zeros(0)))

    def is_beyond_limits(state: State) -> bool:
        moved, strains = movement(body, state.moved), np.abs(state.memory.strains)
        stretch = strains[..., 0] + (0 if isinstance(body, Plates) else strains[..., 1:3].max(axis=-1) * body.depth / 2)
        is_twisted = isinstance(body, Plates) and np.abs(moved.twist).max() > MOST_TWIST
        return bool(stretch.max() > MOST_STRAIN or moved.farthest > MOST_DISPLACEMENT * body.arch.length or is_twisted)

    weights = np.zeros((*body.points.shape, 8))
    weights[..., :TWIST], weights[..., TWIST] = 1.0, (body.depth / 4) ** 2
    problem = Problem(balance, weights.ravel() / weights[..., 0].size, is_beyond_limits, watch)
    path = arc_length.follow(problem, State(0.0, np.zeros(len(imperfect)), None, True), expected, enough)
    # Only stresses are wanted from here on, and the histories are large.
    return path._replace(states=[state._replace(memory=state.memory.stresses) for state in path.states])


def collapse(
    first: FirstOrder,
    beam: Mode,
    imperfections: Imperfections,
    expected: float,
    progress: Callable[[int, int, float], None],
    refinement: float = 1.0,
) -> Collapse:
    """The worst of the runs. `progress` hears of the run, how many there are, and the factor."""
    model = _model(first, beam, imperfections, refinement)
    shapes = _shapes(model, beam, imperfections)
    runs = _combinations(imperfections, [bool(shape.any()) for shape in shapes], first.arch.section.is_symmetric)
    worst: Collapse | None = None
    for number, amplitudes in enumerate(runs, 1):

        def watch(state: State, number: int = number) -> None:
            progress(number, len(runs), state.factor)

        imperfect, enough = np.array(amplitudes[:3]) @ shapes, worst.factor if worst else math.inf
        path = _run(model, imperfect, amplitudes.residual_stress, worst.factor if worst else expected, enough, watch)
        if path.highest.factor < enough:
            worst = Collapse(model, path, amplitudes, imperfect)
    assert worst
    return worst
