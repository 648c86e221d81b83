import math

import pytest
from support import check, solve

from stbl.codes.en1993.buckling import flexural_curve, reduction, slenderness, torsional_curve
from stbl.codes.en1993.classes import class_3_limit
from stbl.codes.grades import yield_strength
from stbl.sections.catalogue import catalogue_section
from stbl.sections.model import Wall

BEAM = {"material": {"grade": "S235"}, "arch": {"section": "IPE 500", "length": 3750, "angle": 0, "in_plane": "simple"}}


def test_eccs_119_example_5_lateral_flexure_from_the_case_file():
    result = solve(BEAM, load=[{"type": "compression", "value": "1 kN"}])
    assert result["out_of_plane.factor"] == pytest.approx(3157, rel=1e-3)
    assert result.inputs["check"]["curve"] == "b"
    assert reduction(slenderness(11550 * 235, 3157e3), "b") == pytest.approx(0.644, abs=1e-3)
    # The plates buckle a little sooner than the rigid section of the example.
    chi = reduction(slenderness(11550 * 0.235, result["distortion.factor"]), "b")
    assert 0.97 * 0.644 < chi < 0.644
    assert check(result, "general_method").capacity == pytest.approx(chi * 11550 * 0.235, rel=3e-3)


def test_eccs_119_example_5_lateral_torsional_reduction():
    assert torsional_curve(catalogue_section("IPE 500")) == "b"
    assert reduction(slenderness(2194e3 * 235, 1079e6), "b") == pytest.approx(0.789, abs=1e-3)


@pytest.mark.parametrize(("name", "curves"), [("IPE 300", "ab"), ("HEB 200", "bc"), ("UPN 200", "cc")])
def test_curves_of_table_6_2(name, curves):
    assert "".join(flexural_curve(catalogue_section(name), lateral) for lateral in (False, True)) == curves


def test_class_3_limits_of_table_5_2():
    web, flange, tube = (Wall("", 1, 1, 0, 1, kind) for kind in ("internal", "outstand", "circular"))
    assert [class_3_limit(wall, 1.0) for wall in (web, flange, tube)] == [42, 14, 90]
    assert class_3_limit(web, 1.0, 1, -1) == 124
    assert class_3_limit(web, 1.0, -1, -2) == math.inf


def test_yield_strength_falls_with_thickness_as_in_table_3_1_and_gb_1591():
    assert [yield_strength("S355", t) for t in (40, 41)] == [355, 335]
    assert [yield_strength("Q355", t) for t in (16, 17)] == [355, 345]
