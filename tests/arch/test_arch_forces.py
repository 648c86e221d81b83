"""First-order forces and geometry against closed forms."""

import math
from itertools import combinations, pairwise

import numpy as np
import pytest
from support import ARCH, changed, curve, solve

import stbl

THIN = changed(ARCH, arch={"section": "SQUARE 10"})
RADIUS = 20000 / math.pi


def point(position=0.5, **more):
    return [{"type": "point", "value": "1 kN", "position": position, **more}]


@pytest.mark.parametrize("names", list(combinations(("length", "angle", "radius", "span", "rise"), 2)))
def test_any_two_sizes_give_the_same_arc(names):
    sizes = {"length": 5000 * math.tau / 3, "angle": 120, "radius": 5000, "span": 5000 * 3**0.5, "rise": 2500}
    result = solve(ARCH, arch={name: sizes[name] if name in names else None for name in sizes})
    assert {name: result[f"geometry.{name}"] for name in sizes} == pytest.approx(sizes)


@pytest.mark.parametrize(
    ("in_plane", "load", "thrust"),
    [
        ("pinned", point(), 1000 / math.pi),
        ("fixed", point(), 1000 * (4 - math.pi) / (math.pi**2 - 8)),
        ("pinned", [{"type": "vertical", "value": "1 kN/m"}], 4 * RADIUS / (3 * math.pi)),
        ("pinned", [{"type": "weight", "value": "1 kN/m"}], RADIUS / 2),
        ("simple", point(), 0),
    ],
)
def test_thrust_of_a_semicircle(in_plane, load, thrust):
    result = solve(THIN, arch={"angle": 180, "in_plane": in_plane}, load=load, analysis={"path": False})
    assert result["forces.thrust"] == pytest.approx(thrust, rel=1e-5)


def test_a_radial_load_is_carried_in_pure_compression():
    result = solve(THIN, load=[{"type": "radial", "value": "1 kN/m"}])
    assert result["forces.compression"] == pytest.approx(2 * RADIUS, rel=1e-5)
    assert result["forces.moment"] < 1e-5 * RADIUS**2


def test_axial_strain_relieves_the_thrust_of_a_shallow_arch():
    result = solve(ARCH, arch={"section": "SQUARE 300", "angle": 4})
    span, rise = result["geometry.span"], result["geometry.rise"]
    # Timoshenko's flat parabolic arch.
    assert result["forces.thrust"] == pytest.approx(
        span**2 / (8 * rise) / (1 + 15 / 8 * 300**2 / 12 / rise**2), rel=1e-3
    )


@pytest.mark.parametrize(
    ("in_plane", "moment", "deflection"),
    [("simple", 1 / 8, 5 / 384), ("fixed", 1 / 12, 1 / 384), (["fixed", "simple"], 1 / 8, 1 / 184.6)],
)
def test_a_straight_beam_under_a_uniform_load(in_plane, moment, deflection):
    result = stbl.solve(changed(ARCH, arch={"angle": 0, "in_plane": in_plane}))
    assert result["forces.moment"] == pytest.approx(moment * 20000**2)
    stiffness = 210000 * result["section.inertia_in_plane"]
    assert curve(result, "forces")("deflection").values.max() == pytest.approx(
        deflection * 20000**4 / stiffness, rel=1e-3
    )
    assert (result["forces.compression"], result["in_plane.factor"], result["geometry.radius"]) == (0, None, None)


def test_a_raised_load_acts_on_its_own_vertical():
    result = stbl.solve(changed(ARCH, arch={"in_plane": "simple"}, load=point(0.25, at=1000)))
    span, radius = result["geometry.span"], result["geometry.radius"]
    reaction = 1000 * (span / 2 - (radius + 1000) * math.sin(math.pi / 8)) / span
    forces = curve(result, "forces")
    assert np.interp(10000, forces("position").values, forces("moment").values) == pytest.approx(reaction * span / 2)


@pytest.mark.parametrize("position", [0, 1])
def test_a_raised_load_over_a_pin_is_an_end_moment(position):
    result = solve(ARCH, load=point(position, at=300))
    assert result["forces.moment"] == pytest.approx(1000 * 300 * math.sin(math.pi / 4))


def test_weight_without_a_value_is_the_members_own():
    result = solve(ARCH, arch={"angle": 0}, load=[{"type": "weight"}])
    assert 2 * result["forces.shear"] == pytest.approx(14720e-6 * 20 * 7850 * 9.80665)


def test_a_load_in_pieces_is_the_whole_load():
    cuts = [0, 0.1, 0.1000001, 0.37, 0.9, 1]
    pieces = [{"type": "vertical", "value": "1 kN/m", "from": a, "to": b} for a, b in pairwise(cuts)]
    whole, parts = solve(ARCH), solve(ARCH, load=pieces)
    for key in ("forces.thrust", "out_of_plane.factor", "in_plane.factor", "in_plane.limit_factor"):
        assert parts[key] == pytest.approx(whole[key], rel=1e-3)
