"""Buckling curves and imperfections."""

import math

from stbl.codes.working import Sheet
from stbl.sections.model import Section

# Tables 6.1 and 6.3.
IMPERFECTION = {"a0": 0.13, "a": 0.21, "b": 0.34, "c": 0.49, "d": 0.76}
# EN 1993-2, annex D: the span over the imperfection of an arch in its plane.
_ARCH_SPAN_OVER_BOW = {"a0": 600, "a": 600, "b": 500, "c": 400, "d": 300}
_SOURCE = "EN 1993-1-1"


def slenderness(resistance: float, critical: float) -> float:
    """6.3.1.2(1), 6.3.2.2(1) and equation 6.64: both arguments are forces, moments or load factors."""
    return math.sqrt(resistance / critical)


def auxiliary(slender: float, curve: str, plateau: float = 0.2, beta: float = 1.0) -> float:
    """Φ of 6.3.1.2(1), 6.3.2.2(1) and 6.3.2.3(1)."""
    return (1 + IMPERFECTION[curve] * (slender - plateau) + beta * slender**2) / 2


def reduction(slender: float, curve: str, plateau: float = 0.2, beta: float = 1.0) -> float:
    """χ of equation 6.49, and χLT of equations 6.56 and 6.57."""
    if slender <= plateau:
        return 1.0
    phi = auxiliary(slender, curve, plateau, beta)
    return min(1 / (phi + math.sqrt(phi**2 - beta * slender**2)), 1 / slender**2)


def worked_reduction(
    slender: float, curve: str, sheet: Sheet, axis: str, plateau: float = 0.2, beta: float = 1
) -> float:
    clause = f"{_SOURCE}, " + ("6.3.1.2" if axis != "LT" else "6.3.2.2" if beta == 1 else "6.3.2.3")
    if slender <= plateau:
        return sheet.step(f"No reduction up to a slenderness of {plateau}", f"χ_{axis}", 1.0, clause)
    sheet.given({"α": IMPERFECTION[curve], "β": beta})
    own, phi = f"{{λ_{axis}}}", f"{{Φ_{axis}}}"
    square = f"{own}²" if beta == 1 else f"{{β}} · {own}²"
    equation = f"Φ_{axis} = (1 + {{α}} · ({own} − {plateau}) + {square}) / 2"
    sheet.step(f"Curve {curve}", equation, auxiliary(slender, curve, plateau, beta), clause)
    expression = f"1 / ({phi} + √({phi}² − {square}))"
    expression = expression if beta == 1 else f"min({expression}, 1 / {own}²)"
    return sheet.step("Reduction factor", f"χ_{axis} = {expression}", reduction(slender, curve, plateau, beta), clause)


def moment_gradient_factor(slender: float, correction: float) -> float:
    """f of equation 6.58, from kc."""
    return min(1 - 0.5 * (1 - correction) * (1 - 2 * (slender - 0.8) ** 2), 1.0)


def flexural_curve(section: Section, lateral: bool) -> str:
    """Table 6.2, in its column for S235 to S420. An unknown shape is taken as the worst."""
    thickness = section.thickness or 0.0
    if section.family == "rolled" and section.flange_width:
        if thickness > 100:
            return "d"
        stocky = section.depth / section.flange_width <= 1.2 or thickness > 40
        return "abc"[stocky + lateral]
    if section.family == "welded":
        return "bcd"[(thickness > 40) + lateral]
    if section.is_hot_finished:
        return "a"
    return "d" if section.walls is None else "c"


def torsional_curve(section: Section, method: str = "general") -> str:
    """Table 6.4, or with the method for "rolled" and equivalent welded sections, table 6.5."""
    if section.family not in ("rolled", "welded") or not section.flange_width:
        return "d"
    choices = "cd" if section.family == "welded" else "bc" if method == "rolled" else "ab"
    return choices[section.depth / section.flange_width > 2]


def plastic_bow(curve: str) -> float:
    """EN 1993-1-14: over the length, the bow that stands for residual stress too in an analysis with yield."""
    return max(IMPERFECTION[curve] / 150, 1 / 1000)


def arch_bow(curve: str) -> float:
    """Over the span."""
    return 1 / _ARCH_SPAN_OVER_BOW[curve]
