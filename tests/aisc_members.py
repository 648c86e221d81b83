"""Straight members to AISC 360, as stbl checks them. Forces are in kips and lengths in inches."""

from support import check, solve

LOADS = {
    "moment": {"type": "moment", "value": "1 kip*in"},
    "compression": {"type": "compression", "value": "1 kip"},
    "shear": {"type": "point", "value": "2 kip", "position": 0.5},
}


def section_of(name):
    """A girder is written as its depth, web, and the width and thickness of its outer and its inner flange."""
    if name[0].isalpha():
        return name
    depth, web, *flanges = (f"{size} in" for size in name.split())
    return {"shape": "i", "depth": depth, "web": web, "outer_flange": flanges[:2], "inner_flange": flanges[2:]}


def member(name, strength, length, action, method="LRFD"):
    arch = {"section": section_of(name), "length": f"{length} in", "angle": 0, "in_plane": "simple"}
    material = {"E": "29000 ksi", "G": "11200 ksi", "fy": f"{strength} ksi"}
    return solve(
        {"material": material, "arch": arch}, load=[LOADS[action]], check={"code": "AISC 360", "method": method}
    )


def available(name, strength, length, action, method="LRFD"):
    result = member(name, strength, length, action, method)
    names = ("shear", "shear_buckling") if action == "shear" else ("general_method",)
    return 1 / max(check(result, each).utilisation for each in names)
