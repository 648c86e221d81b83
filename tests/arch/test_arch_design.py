import math

import pytest
from support import ARCH, WELDED, changed, check, solve

from stbl.codes.en1993.buckling import reduction

STEEL = changed(ARCH, material={"fy": 355})
STRUT = changed(
    STEEL, arch={"section": "HEB 200", "length": 8000, "angle": 0}, load=[{"type": "compression", "value": "1 kN"}]
)


@pytest.mark.parametrize("in_plane", ["pinned", "simple"])
@pytest.mark.parametrize("curve", ["a", "d"])
def test_the_imperfect_strut_yields_on_its_buckling_curve(curve, in_plane):
    # 5.3.2(11) is the Perry-Robertson formula turned around.
    result = solve(STRUT, arch={"in_plane": in_plane}, check={"curve_in_plane": curve})
    squash = result["section.area"] * 0.355
    chi = reduction(math.sqrt(squash / result["in_plane.factor"]), curve)
    assert result["design.ultimate_factor"] == pytest.approx(chi * squash, rel=3e-3)


def test_a_beam_resists_its_plastic_moment_times_the_reduction():
    limits = {"gamma_m": 1.1, "curve": "a", "curve_lt": "d"}
    result = solve(STRUT, load=[{"type": "moment", "value": "100 kN*m"}], check=limits)
    ultimate = 642.5e3 * 355 / 100e6  # Wpl from the catalogue
    expected = reduction(math.sqrt(ultimate / result["distortion.factor"]), "d") * ultimate / 1.1
    assert check(result, "general_method").capacity == pytest.approx(expected, rel=1e-3)


def test_the_utilisation_is_proportional_to_the_load():
    light, heavy = (solve(STEEL, load=[{"type": "vertical", "value": f"{q} kN/m"}]) for q in (0.01, 1000))
    assert heavy.utilisation == pytest.approx(1e5 * light.utilisation, rel=1e-3)
    assert (light.status, heavy.status) == ("pass", "fail")


def test_either_sign_of_the_imperfection_is_tried():
    left, right = (
        solve(STEEL, load=[{"type": "vertical", "value": "1 kN/m", **half}]) for half in ({"to": 0.5}, {"from": 0.5})
    )
    assert left["design.ultimate_factor"] == pytest.approx(right["design.ultimate_factor"], rel=1e-3)


def test_a_snap_through_before_yield_limits_the_resistance():
    arch = {"section": "FLAT 20x400", "length": 8000, "angle": 6}
    result = solve(STEEL, arch=arch, load=[{"type": "point", "value": "1 N", "position": 0.5}])
    assert result["design.factor"] <= result["in_plane.limit_factor"] < result["in_plane.factor"]


def test_a_class_4_web_loses_its_middle_and_a_stronger_steel_is_no_worse():
    # EN 1993-1-5, 4.4: λp = (460/6)/(28.4 · 0.8136 · 2) = 1.659 and ρ = 0.5228.
    stub = changed(STRUT, arch={"section": {**WELDED, "web": 6, "inner_flange": [250, 20]}, "length": 1000})
    assert check(solve(stub), "cross_section").capacity == pytest.approx(0.355 * (10000 + 0.5228 * 2760), rel=1e-3)
    assert solve(stub, material={"fy": 460}).utilisation < solve(stub).utilisation


def test_a_short_beam_fails_in_shear():
    result = solve(STRUT, arch={"length": 500}, load=[{"type": "point", "value": "1030 kN", "position": 0.5}])
    assert check(result, "shear").capacity == pytest.approx(
        2483 * 355 / math.sqrt(3), rel=1e-3
    )  # Av from the catalogue
    assert not check(result, "shear").passed


def test_a_round_tube_has_the_shear_area_of_6_2_6():
    load = [{"type": "point", "value": "9000 kN", "position": 0.5}]
    result = solve(STRUT, arch={"section": "CHS 200x40", "length": 500}, load=load)
    assert check(result, "shear").capacity == pytest.approx(2 * result["section.area"] / math.pi * 355 / math.sqrt(3))


def test_a_section_of_unknown_shape_passes_only_with_its_fibres_and_its_class():
    constants = {
        "shape": "properties",
        "area": 7810,
        "inertia_in_plane": 5.7e7,
        "inertia_lateral": 2e7,
        "torsion_constant": 6e5,
    }
    known = {"section": {**constants, "outer": 100, "inner": 100}}
    assert solve(STRUT, arch={"section": constants}).status == "fail"
    assert [solve(STRUT, arch=known, check={"section_class": n}).status for n in (None, 3, 4)] == [
        "fail",
        "pass",
        "fail",
    ]


def test_min_factor_needs_no_fy():
    lowest = solve(ARCH)["distortion.factor"]
    result = solve(ARCH, check={"min_factor": 3})
    assert (result.status, result.utilisation) == ("fail", pytest.approx(3 / lowest))
