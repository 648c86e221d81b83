"""The design checks of a sleeved column."""

import math
from collections.abc import Iterator, Mapping

from stbl.columns import design
from stbl.columns.analysis import Run
from stbl.columns.design import Basis, Design, Resistance
from stbl.errors import SolverError
from stbl.mechanics.pair import Pair
from stbl.mechanics.profile import Profile
from stbl.result.parts import Check
from stbl.sleeved.analysis import Elastic, Plane
from stbl.sleeved.case import SleevedCase
from stbl.sleeved.history import History
from stbl.sleeved.peak import plastic_run
from stbl.sleeved.search import SINGLE_WAVES, Bows, Effort, mirrored, worst_bows
from stbl.units.dimensions import FORCE

# Beside a stated bow, the code's is sought only if a few seeds come within this multiple of the load.
_NEAR_THE_LOAD = 1.15


def _plane_of(pair: Pair) -> Plane:
    history = History(pair)
    return Plane("", history, history.first_yield())


def _peak(pair: Pair, ceiling: float) -> float:
    run = plastic_run(pair, ceiling)
    if run.path.failure:
        raise SolverError(f"with the bows of the check, {run.path.failure}")
    return min(run.resistance, ceiling)


def by_the_code(
    pair: Pair, ceiling: float, basis: Basis, effort: Effort | None = None, unless: float = math.inf
) -> Resistance:
    """The search's worst member, solved again to full accuracy. Both are real states, so the lower one counts."""
    rough = worst_bows(basis.weakened(pair), ceiling, basis.rules, effort, unless)
    if rough.load >= unless:
        return rough
    facing = max(rough.pair, mirrored(rough.pair), key=lambda each: (each.springs, each.overhang, each.bow))
    accurate = _peak(facing, ceiling) if basis.rules.at_peak else _plane_of(facing).elastic_limit
    return rough._replace(load=min(accurate, rough.load))


def _as_stated(plane: Plane, run: Run | None, basis: Basis) -> Resistance:
    pair, ceiling = basis.weakened(plane.history.pair), plane.history.ceiling
    if basis.rules.at_peak and run:
        return Resistance(min(run.resistance, ceiling), pair)
    return Resistance((plane if pair == plane.history.pair else _plane_of(pair)).elastic_limit, pair)


def _way(plane: Plane, run: Run | None, load: float) -> list[Profile] | None:
    """The states up to the load. Past first yield only the elastic-plastic run knows them."""
    if not plane.history.stable_state(load):
        return None
    if not plane.first_yield or load <= plane.first_yield.load:
        return plane.history.way_to(load)
    plastic = run and run.up_to(load)
    return plastic + plane.history.way_to(plane.first_yield.load) if plastic else None


def _joined(ways: list[list[Profile] | None]) -> list[Profile] | None:
    return [profile for way in ways for profile in way or ()] if all(ways) else None


def _admitted_ways(elastic: Elastic, worst: Resistance, basis: Basis, load: float) -> Iterator[list[Profile] | None]:
    """Of the members that load the connections most: the weakest, and those with the largest single waves."""
    members = [worst.pair]
    for plane in elastic.planes:
        bows = Bows(basis.weakened(plane.history.pair), basis.rules)
        members += map(bows.member, SINGLE_WAVES)
    for plane in map(_plane_of, dict.fromkeys(members)):
        needs_run = load > plane.elastic_limit and plane.history.pair.inner.fibres
        yield _way(plane, plastic_run(plane.history.pair, plane.history.ceiling) if needs_run else None, load)


def _connection(resistance: float, way: list[Profile] | None) -> Check:
    if way is None:
        return Check("connection", None, resistance, FORCE, "not_reached")
    if not all(profile.reactions for profile in way):
        return Check("connection", None, resistance, FORCE, "no_gap")
    return Check("connection", max(abs(force) for p in way for force in p.reactions or ()), resistance, FORCE)


def _resistances(
    case: SleevedCase, elastic: Elastic, runs: Mapping[str, Run], basis: Basis, needed: float
) -> tuple[Resistance, Resistance | None]:
    """That of the check, and beside a stated bow that of the code, if it is less than is `needed`."""
    assert case.check

    def searched(unless: float) -> Resistance:
        found = (by_the_code(p.history.pair, p.history.ceiling, basis, unless=unless) for p in elastic.planes)
        return min(found, key=lambda each: each.load)

    if case.check.imperfection == "code":
        return searched(math.inf), None
    stated = min(
        (_as_stated(plane, runs.get(plane.name), basis) for plane in elastic.planes), key=lambda each: each.load
    )
    worst = searched(_NEAR_THE_LOAD * needed) if 0 < needed <= stated.load else None
    return stated, worst if worst and worst.load < needed else None


def check_column(case: SleevedCase, elastic: Elastic, runs: Mapping[str, Run]) -> Design:
    load, basis = elastic.load, design.basis_of(case)
    if load is None:
        return Design()
    # A load at which no state was found has buckled the column, though it be a hair below the ceiling.
    is_stable = all(plane.history.stable_state(load) for plane in elastic.planes)
    checks = [design.buckling(case, load, elastic.ceiling if is_stable else min(elastic.ceiling, load), basis)]
    if not case.check:
        return Design(tuple(check for check in checks if not check.passed))
    resistance = milder = None
    if basis:
        resistance, milder = _resistances(case, elastic, runs, basis, load * basis.gamma)
        checks = [design.strength(str(case.check.basis), load, resistance, basis), *checks, *design.shell_walls(basis)]
    if case.check.connection or case.check.deflection:
        own = [_way(plane, runs.get(plane.name), load) for plane in elastic.planes]
        if case.check.connection:
            is_searched = case.check.imperfection == "code"
            others = _admitted_ways(elastic, resistance, basis, load) if is_searched and basis and resistance else ()
            checks.append(_connection(case.check.connection, _joined([*own, *others])))
        if case.check.deflection:
            checks.append(design.deflection(case.check.deflection, _joined(own)))
    return Design(tuple(checks), basis, resistance, milder)
