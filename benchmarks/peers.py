"""The columns beside OpenSees, at the fastest of its settings that stays within tolerance."""

import random
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from itertools import islice, product, repeat
from typing import NamedTuple

import opensees_models
from opensees_models import Settings
from support import changed, loaded
from timing import case_file, medians

import stbl
from stbl.scolumn.analysis import solve_plane
from stbl.sleeved.history import History
from stbl.sleeved.peak import plastic_run

MESHES = (12, 16, 20, 24, 32, 40, 48, 64, 80, 100, 128, 160)
CHOICES = list(product((10, 20, 40, 80), (1e4, 1e5, 1e6), ("Newton", "KrylovNewton")))
FINE = [Settings(240, 200, penalty, "Newton", must_finish=True) for penalty in (1e5, 1e4)]
VARIED = 20
LOOSEST = 0.08  # where no setting holds, OpenSees's tolerance is doubled up to this


class Member(NamedTuple):
    ours: Callable[[], object]
    theirs: Callable[[Settings], dict]
    reference: dict
    our_error: float


def _on_a_fine_mesh(theirs: Callable[[Settings], dict]) -> dict:
    for settings in FINE[:-1]:
        with suppress(ArithmeticError):
            return theirs(settings)
    return theirs(FINE[-1])


def _member(result: stbl.Result, ours: Callable, theirs: Callable) -> Member:
    """The reference is what the case expects, or else OpenSees on a fine mesh."""
    expected = {each.key: each.expected for each in result.expectations} or _on_a_fine_mesh(theirs)
    errors = [abs(result[key] / value - 1) for key, value in expected.items() if isinstance(value, float) and value]
    return Member(ours, theirs, expected, max(errors))


def elastic_path(case: dict) -> Member:
    (pair,), result = loaded(case).pairs().values(), stbl.solve(case)
    load = result["at_load.load"]
    return _member(result, lambda: History(pair).profile(load), partial(opensees_models.elastic_state, pair, load))


def sleeved_peak(case: dict) -> Member:
    (pair,), result = loaded(case).pairs().values(), stbl.solve(case)
    theirs = partial(opensees_models.peak_load, pair, 0.0, 1.3 * result["peak.shortening"])
    return _member(result, partial(plastic_run, pair, result["overall_buckling_load"]), theirs)


def scolumn_peak(case: dict) -> Member:
    typed, result = loaded(case), stbl.solve(case)
    (pair,) = typed.pairs().values()
    theirs = partial(opensees_models.peak_load, pair, result["misfit"], 1.3 * result["peak.shortening"])
    return _member(result, partial(solve_plane, "", pair, typed, typed.prestress([pair]), True), theirs)


def _varied_sleeved(case: dict, rng: random.Random) -> dict:
    """At four Euler loads some of these can rest in either of two states, so the load stays below that."""
    core = {"length": rng.randint(1800, 3200), "overhang": rng.randint(50, 200)}
    sleeve = {"section": f"CHS {rng.randint(110, 150)}x5", "gap": rng.randint(8, 20)}
    return changed(case, core=core, sleeve=sleeve, load=case.get("load") and {"ratio": 3.5}, expect=None)


def _varied_scolumn(case: dict, rng: random.Random) -> dict:
    column = {"length": rng.randint(900, 2000), "prestress": f"{rng.randint(5, 20)} kN", "gap": rng.uniform(0.1, 0.5)}
    return changed(case, column=column, expect=None)


WORK = {
    "Sleeved column, elastic path": (elastic_path, "sleeved-example-2-line-contact", _varied_sleeved, 0.005),
    "Sleeved column, peak": (sleeved_peak, "sleeved-example-2-peak-235", _varied_sleeved, 0.01),
    "S-column, peak": (scolumn_peak, "scolumn-specimen-pinned-gap0.5-ti20", _varied_scolumn, 0.01),
}


def _holds(members: list[Member], settings: Settings, tolerance: float) -> bool:
    for member in members:
        try:
            error = max(abs(value / member.reference[key] - 1) for key, value in member.theirs(settings).items())
        except ArithmeticError:
            error = float("inf")
        if error > tolerance:
            members.insert(0, members.pop(members.index(member)))  # it is the likeliest to fail the next too
            return False
    return True


def _all(members: list[Member], settings: Settings | None) -> None:
    for member in members:
        member.theirs(settings) if settings else member.ours()


def _fastest(members: list[Member], tolerance: float) -> Settings | None:
    """A mesh counts if the next holds too, so that it is not by luck."""
    found: list[Settings] = []
    for choice in CHOICES:
        before = None
        for settings in (Settings(mesh, *choice) for mesh in MESHES):
            holds = _holds(members, settings, tolerance)
            if holds and before:
                found.append(before)
                break
            before = settings if holds else None
            if not holds and any(settings.elements >= each.elements for each in found):
                break  # it could no longer be the fastest
    times = medians([partial(_all, members, settings) for settings in found], 1 if len(members) > 1 else 5)
    return min(zip(times, found, strict=True), default=(0, None))[1]


def _row(name: str, members: list[Member], tolerance: float) -> str:
    while not (settings := _fastest(members, tolerance)):
        if (tolerance := 2 * tolerance) > LOOSEST:
            return f"| {name} | | No setting holds on all | | | | |"
    ours, theirs = (t / len(members) for t in medians([partial(_all, members, each) for each in (None, settings)], 7))
    return (
        f"| {name} | {1e3 * ours:.0f} ms | {1e3 * theirs:.0f} ms | **{theirs / ours:.1f}** "
        f"| {max(member.our_error for member in members):.1%} | {tolerance:.1%} "
        "| {}, {}, {:g}, {} |".format(*settings)
    )


def _solvable(make: Callable[[dict], Member], cases: Iterator[dict]) -> Iterator[Member]:
    """Those that OpenSees can solve on a fine mesh."""
    for case in cases:
        with suppress(ArithmeticError):
            yield make(case)


def compare() -> Iterator[str]:
    yield "| Work | stbl | OpenSees | Ratio | stbl's error | OpenSees within | Its elements, steps, penalty |"
    yield "|---|---|---|---|---|---|---|"
    for name, (make, file, vary, tolerance) in WORK.items():
        case, rng = case_file(f"columns/{file}"), random.Random(0)
        yield _row(name, [make(case)], tolerance)
        varied = _solvable(make, map(vary, repeat(case), repeat(rng)))
        yield _row(f"The same, {VARIED} varied", list(islice(varied, VARIED)), tolerance)
