"""stbl beside OpenSees and CalculiX, each peer at the fastest of its settings that stays within tolerance."""

import math
import tomllib
from collections.abc import Callable, Iterator
from functools import partial
from itertools import product

import calculix_model
import opensees_models
from stbl.arch.lateral import lowest_mode
from stbl.arch.statics import Statics
from stbl.scolumn.model import solve_plane
from timing import CASES, medians

import stbl
from stbl import api
from stbl.case.document import from_path
from stbl.case.reader import read_case
from stbl.result.findings import Findings
from stbl.sleeved.history import History
from stbl.sleeved.peak import plastic_run
from stbl.units.system import Units

MESHES = (12, 16, 20, 24, 32, 40, 48, 64, 80, 100, 128, 160, 200)
UNTUNED = opensees_models.Settings(200, 200, 1e4, "Newton")


def _error(run: Callable[[], dict], reference: dict) -> float:
    try:
        return max(abs(value / reference[key] - 1) for key, value in run().items())
    except ArithmeticError:
        return float("inf")


def _fastest(families: list[list[partial]], reference: dict, tolerance: float) -> partial:
    """A family is one setting on ever finer meshes. A mesh counts if the next is in tolerance too: not by luck."""
    found = []
    for family in families:
        before = None
        for run in family:
            good = _error(run, reference) <= tolerance
            if good and before:
                found.append(before)
                break
            before = run if good else None
    return min(zip(medians(found, 3), range(len(found)), found, strict=True))[2]


def _opensees(model: Callable, *member) -> list[list[partial]]:
    choices = product((10, 20, 40, 80), (1e4, 1e5, 1e6), ("Newton", "KrylovNewton"))
    return [[partial(model, *member, opensees_models.Settings(mesh, *choice)) for mesh in MESHES] for choice in choices]


def _row(name: str, path: str, peers: tuple[partial, partial], reference: dict, solver: Callable, setting: str) -> str:
    """`peers` are the best one and the untuned one."""
    best, untuned, whole, alone = medians([*peers, partial(stbl.solve, path, curves=False), solver], 9)
    return (
        f"| {name} | {1e3 * alone:.1f} ms ({1e3 * whole:.0f} ms) | {1e3 * best:.0f} ms: **{best / alone:.2f}** "
        f"({best / whole:.2f}) | {1e3 * untuned:.0f} ms: {untuned / alone:.0f} ({untuned / whole:.0f}) "
        f"| {_error(peers[0], reference):.1%}; {_error(peers[1], reference):.1%} | {setting} |"
    )


def _load(name: str):
    path = str(CASES / f"{name}.toml")
    loaded = read_case(document := from_path(path), api.kind_of(document))
    return path, loaded.case, {expectation.key: expectation.expected for expectation in loaded.expectations}


def _column(name: str, path: str, families: list, reference: dict, tolerance: float, solver: Callable) -> str:
    peer = _fastest(families, reference, tolerance)
    setting = "OpenSees: {} elements, {} steps, penalty {:g}, {}".format(*peer.args[-1])
    return _row(name, path, (peer, partial(peer.func, *peer.args[:-1], UNTUNED)), reference, solver, setting)


def compare() -> Iterator[str]:
    yield "| Work | stbl | Peer at its best | Peer untuned | Their errors | Best settings |\n|---|---|---|---|---|---|"
    path, case, reference = _load("columns/sleeved-example-2-line-contact")
    (pair,) = case.pairs().values()
    load = case.load.ratio * pair.euler_load
    families = _opensees(opensees_models.elastic_state, pair, load)
    yield _column(
        "Sleeved column, into line contact", path, families, reference, 0.005, lambda: History(pair).profile(load)
    )

    path, case, reference = _load("columns/sleeved-example-2-peak-235")
    (pair,) = case.pairs().values()
    families = _opensees(opensees_models.peak_load, pair, 0.0, 1.3 * stbl.solve(path)["peak.shortening"])
    yield _column(
        "Sleeved column, peak",
        path,
        families,
        reference,
        0.01,
        partial(plastic_run, pair, pair.squash_load, math.inf, Findings(Units(), False)),
    )

    path, case, reference = _load("columns/scolumn-specimen-pinned-gap0.5-ti20")
    (pair,), result = case.pairs().values(), stbl.solve(path)
    families = _opensees(opensees_models.peak_load, pair, result["misfit"], 1.3 * result["peak.shortening"])
    yield _column(
        "S-column, peak", path, families, reference, 0.01, partial(solve_plane, "", pair, case, case.prestress([pair]))
    )

    path, case, _ = _load("arches/shell-span-load-on-outer-flange")
    with open(path, "rb") as file:
        table = {**tomllib.load(file)["arch"], "length": case.length}
    deck = partial(calculix_model.deck, table, case.sections["arch"].outer)
    # Shells distort and beams do not, so the shells are held to their own converged value.
    reference = calculix_model.buckling_factor(deck(160, 3))
    families = [[partial(calculix_model.buckling_factor, deck(along, across)) for along in MESHES] for across in (1, 2)]
    peer = _fastest(families, reference, 0.01)

    def lateral():
        statics = Statics(case.built())
        return lowest_mode(statics, statics.at(statics.stations()))

    shells = next(6 * across * MESHES[f.index(peer)] for across, f in enumerate(families, 1) if peer in f)
    setting = f"CalculiX: {shells} shells, converging to {reference['out_of_plane.factor']:.4g}"
    yield _row("Arch, out-of-plane factor", path, (peer, partial(peer.func, deck(60, 2))), reference, lateral, setting)
