import pytest
from support import check, solve

from stbl.codes.en1993.buckling import reduction, slenderness, torsional_curve
from stbl.sections.catalogue import catalogue_section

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
