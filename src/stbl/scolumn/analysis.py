"""The nonlinear model of an S-column: assembly, any change of temperature, then the load."""

from typing import NamedTuple

from stbl.columns.analysis import FirstYield, Run
from stbl.columns.case import LARGE_DEFLECTION
from stbl.errors import SolverError
from stbl.mechanics.elastic_pair import buckling_load
from stbl.mechanics.nonlinear_pair import NonlinearPair, State
from stbl.mechanics.pair import Pair
from stbl.mechanics.profile import Profile
from stbl.mechanics.shortening_path import Peak, assemble, find_peak, follow, mesh_for, state_where
from stbl.scolumn.case import SColumnCase
from stbl.scolumn.prestress import Prestress

# The tube carries load and holds the bar all along, so half of a sleeved column's mesh is as accurate.
REFINEMENT = 0.5


class Plane(NamedTuple):
    name: str
    pair: Pair
    euler_load: float
    run: Run
    is_plastic: bool
    assembly_usage: float  # the highest stress over yield strength before any load
    first_yield: FirstYield | None

    @property
    def elastic_limit(self) -> float:
        """The load up to which nothing is known to yield."""
        return self.first_yield.load if self.first_yield else self.run.highest


class Column(NamedTuple):
    prestress: Prestress
    planes: tuple[Plane, ...]
    governing: Plane
    euler_load: float
    load: float | None
    way: list[Profile] | None  # the states of every plane up to the load, ending with the governing one's


def solve_column(case: SColumnCase) -> Column:
    pairs = case.pairs()
    prestress, load = case.prestress(pairs.values()), case.load and case.load.axial
    planes = tuple(
        solve_plane(name, pair, case, prestress, bool(case.analysis.plastic)) for name, pair in pairs.items()
    )
    euler, way = min(plane.euler_load for plane in planes), None
    worst = min(planes, key=lambda p: (not p.run.path.failure, p.elastic_limit if case.has_strength else p.euler_load))
    if load is not None and load < euler and not worst.run.path.failure:
        ways = [plane.run.up_to(load) for plane in sorted(planes, key=lambda plane: plane is worst)]
        way = [profile for each in ways for profile in each or ()] if all(ways) else None
    return Column(prestress, planes, worst, euler, load, way)


def solve_plane(
    name: str, pair: Pair, case: SColumnCase, prestress: Prestress, plastic: bool, to_first_yield: bool = False
) -> Plane:
    euler = buckling_load(pair)
    scale = min(euler, pair.squash_load)
    # A prestress that neither part can carry has no plastic state worth following.
    plastic = plastic and prestress.usage < 1
    in_bar = max(force * (1 if case.bar_squeezed else -1) for force in (prestress.assembled, prestress.heated))
    share = pair.inner.axial_stiffness / pair.axial_stiffness
    model = NonlinearPair(pair, mesh_for(pair, max(in_bar + share * scale, 0.0), REFINEMENT), plastic)

    bar, tube = prestress.assembly.free_strains(prestress.assembled)[:: 1 if case.bar_squeezed else -1]
    stages = [assemble(model, model.unassembled, (bar, tube))]
    warm_bar, warm_tube = case.thermal_strains
    if warm_bar != warm_tube:  # what they share only lengthens the column
        common = share * warm_bar + (1 - share) * warm_tube
        stages.append(assemble(model, stages[0], (bar + warm_bar - common, tube + warm_tube - common)))
    usage = max(*map(model.stress_ratio, stages), prestress.usage)

    path = (
        find_peak(model, stages[-1], scale)
        if plastic
        else _elastic_path(model, stages[-1], scale, euler, to_first_yield)
    )
    first_yield = None
    if usage >= 1:
        _, beam, place = max(model.profile(stage).most_stressed(pair) for stage in stages)
        first_yield = FirstYield(0.0, case.parts[beam], place)
    elif case.has_strength:
        first_yield = _first_yield(model, path.states, case.parts)
    return Plane(name, pair, euler, Run(model, path), plastic, usage, first_yield)


def _elastic_path(model: NonlinearPair, start: State, scale: float, euler: float, to_first_yield: bool) -> Peak:
    """Until the column has all but buckled, and has yielded if it can."""
    states, failure, pair = [start], None, model.pair
    yielded = not pair.inner.strength
    try:
        for state in follow(model, start, scale):
            states.append(state)
            yielded = yielded or model.stress_ratio(state) > 1
            if yielded and (to_first_yield or state.load > euler):
                break
            if yielded and model.profile(state).largest_deflection > LARGE_DEFLECTION * pair.length:
                break
    except SolverError as error:
        failure = str(error)
    return Peak(states, max(states, key=lambda state: state.load), False, failure)


def _first_yield(model: NonlinearPair, states: list[State], parts: tuple[str, str]) -> FirstYield | None:
    def excess(state: State) -> float:
        return max(model.stress_ratio(state) - 1, 1e-12 if state.yielded else -1.0)

    index = next((index for index, state in enumerate(states) if excess(state) > 0), None)
    if index is None:
        return None
    last = state_where(model, states[: index + 1], excess)
    _, beam, place = model.profile(last if excess(last) > -0.01 else states[index]).most_stressed(model.pair)
    # The load may have passed an elastic maximum on the way.
    return FirstYield(max(0.0, *(state.load for state in (*states[:index], last))), parts[beam], place)
