import numpy as np
import pytest
import scipy.linalg
import scipy.optimize
from stbl.mechanics.fibres import FibreSections

from stbl.mechanics import banded, hermite
from stbl.mechanics.contact import Bounds, descend
from stbl.mechanics.eigen import lowest_factor
from stbl.mechanics.pair import Beam
from stbl.mechanics.plane_beam import PlaneBeams
from stbl.mechanics.roots import crossing
from stbl.sections.fibres import cut_fibres
from stbl.sections.tubes import Tube


def dense(band):
    return np.array([banded.multiply(band, unit) for unit in np.eye(len(band))])


def random_band(rng, definite):
    blocks = rng.normal(size=(12, 4, 4))
    return banded.assemble_matrix(blocks @ blocks.swapaxes(1, 2) if definite else blocks + blocks.swapaxes(1, 2))


@pytest.mark.parametrize("scale", [1e-9, 1.0, 1e9])
@pytest.mark.parametrize("seed", range(4))
def test_lowest_positive_factor_is_that_of_a_dense_solver(seed, scale):
    rng = np.random.default_rng(seed)
    stiffness, geometric = random_band(rng, True), scale * random_band(rng, False)
    inverses = scipy.linalg.eigh(-dense(geometric), dense(stiffness), eigvals_only=True)
    assert lowest_factor(stiffness, geometric, np.zeros(26, bool))[0] == pytest.approx(1 / inverses.max(), rel=1e-6)


def test_a_load_that_only_stiffens_has_no_factor():
    rng = np.random.default_rng(0)
    assert lowest_factor(random_band(rng, True), random_band(rng, True), np.zeros(26, bool)) is None


def test_euler_load_converges_at_fourth_order():
    def error(count):
        bending, slopes = map(banded.assemble_matrix, hermite.beam_matrices(np.full(count, 1 / count)))
        held = np.isin(np.arange(2 * count + 2), (0, 2 * count))
        return lowest_factor(bending, -slopes, held)[0] / np.pi**2 - 1

    assert np.log2(error(4) / error(8)) == pytest.approx(4, abs=0.1)


@pytest.mark.parametrize("seed", range(5))
def test_contact_finds_the_minimum_that_bounded_least_squares_does(seed):
    rng = np.random.default_rng(seed)
    hessian, gradient = random_band(rng, True), 5 * rng.normal(size=26)
    found = descend(hessian, gradient, np.zeros(26), Bounds(-np.ones(26), np.ones(26)), hessian)
    root = np.linalg.cholesky(dense(hessian))
    expected = scipy.optimize.lsq_linear(root.T, -np.linalg.solve(root, gradient), (-1, 1), method="bvls").x
    assert found.position == pytest.approx(expected, abs=1e-8)


@pytest.mark.parametrize("seed", range(5))
def test_contact_leaves_a_saddle_for_a_stable_state(seed):
    rng = np.random.default_rng(seed)
    hessian = random_band(rng, False)
    found = descend(hessian, np.zeros(26), np.zeros(26), Bounds(-np.ones(26), np.ones(26)), random_band(rng, True))
    free = np.abs(found.position) < 1
    assert not free.all()
    assert (np.linalg.eigvalsh(dense(hessian)[np.ix_(free, free)]) > 0).all()
    assert (found.gradient * found.position <= 1e-9).all()


@pytest.fixture
def curved():
    bar, x = Tube(30, 30, 15), np.linspace(0, 400, 5)
    beam = Beam(2e5, bar.area, bar.inertia, 15, 235, 0.02, cut_fibres(bar))
    return PlaneBeams(np.stack((x, x**2 / 4000), axis=1)[None], np.arctan(x / 2000)[None], FibreSections([beam], True))


def test_a_rigid_turn_of_the_beam_element_costs_nothing(curved):
    x = np.linspace(0, 400, 5)
    shift = (x + 1j * x**2 / 4000) * (np.exp(1.2j) - 1)
    moved = np.stack((shift.real, shift.imag, np.full(5, 1.2)), axis=1)[None]
    assert np.abs(curved.respond(moved, curved.sections.unstrained(4)).forces).max() < 1e-4


def test_forces_and_tangent_of_the_yielding_element_are_the_derivatives_of_its_energy(curved):
    rng = np.random.default_rng(1)
    moved, step = rng.normal(size=(2, 1, 5, 3)) * (0.1, 0.4, 0.004)
    here, ahead, behind = (
        curved.respond(moved + size * step, curved.sections.unstrained(4)) for size in (0, 1e-6, -1e-6)
    )
    ends = banded.by_element(step)
    assert here.plastic_strain.any()
    assert (ahead.energy - behind.energy) / 2e-6 == pytest.approx(np.vdot(here.forces, ends), rel=1e-6)
    assert (ahead.forces - behind.forces) / 2e-6 == pytest.approx((here.tangent @ ends[..., None])[..., 0], rel=1e-5)


def test_crossing_stops_just_short_of_a_root_or_a_jump():
    assert 0 <= 2**0.5 - crossing(lambda x: x * x - 2, (0, -2), (5, 23), 1e-12) < 1e-11
    assert 0 <= 0.3 - crossing(lambda x: 100 if x > 0.3 else -1, (0, -1), (1, 100), 1e-9) < 1e-8
