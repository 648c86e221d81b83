"""Hold the rules of AISC 360 against the package steelsnakes, and keep a sample as tests/data/aisc.csv.

Needs: pip install steelsnakes
"""

import csv
import random
import sys
from collections import defaultdict
from importlib import import_module
from pathlib import Path

TESTS = Path(__file__).parents[1] / "tests"
sys.path.insert(0, str(TESTS))

from aisc_members import available, section_of
from code_members import section
from steelsnakes.US.sections import beams, hollow, pipes

from stbl.case.catalogue_names import family_names
from stbl.sections.catalogue import entry
from stbl.sections.layers import layers
from stbl.sections.thin_walled import as_cut

flexure, shear, compression = (
    import_module(f"steelsnakes.US.checks.{name}") for name in ("flexure", "shear", "compression")
)
INCH, EACH, KEPT = 25.4, 150, 12


def rolled(rng, family):
    name = rng.choice(family_names(family))
    row = entry(name)
    tube = hollow.HSS_RND if row.form == "pipe" else hollow.HSS_SQR if row.depth == row.width else hollow.HSS_RCT
    maker = {"W": beams.W_beam, "HSS": tube, "Pipe": pipes.PIPE}[family]
    section = maker(name if family == "Pipe" else name.upper())
    strength, length = rng.choice([36, 50, 65]), round(row.depth / INCH * rng.choice([4, 8, 14, 24]))
    theirs = {
        "moment": flexure.flexure(section, strength, length).phi_b_Mn,
        "compression": compression.compression(section, strength, length).phi_c_Pn,
        "shear": shear.shear(section, strength, Lv=length / 2).phi_v_Vn,
    }
    return [(row.form, name, strength, length, action, value) for action, value in theirs.items()]


def girder(rng):
    """F4 and F5."""
    depth, web = rng.choice([24, 36, 48, 60]), rng.choice([0.25, 0.3125, 0.375, 0.5])
    outer, inner = ((rng.choice([10, 12, 16, 20]), rng.choice([0.5, 0.625, 0.875, 1.25])) for _ in range(2))
    name, length = " ".join(map(str, (depth, web, *outer, *inner))), depth * rng.choice([3, 6, 10])
    shape = as_cut(section(section_of(name)))

    def inches(key, power):
        return getattr(shape, key) / INCH**power

    near, far, inertia = inches("outer", 1), inches("inner", 1), inches("inertia_in_plane", 4)
    web_height, height = 2 * (near - outer[1]), depth - outer[1] - inner[1]
    plastic = layers(shape).plastic_modulus / INCH**3
    shared = {"Fy": 50, "Sxc": inertia / near, "Sxt": inertia / far, "hc": web_height, "tw": web, "Lb": length}
    shared |= {"bfc": outer[0], "tfc": outer[1], "h_tw": height / web, "built_up": True}
    if web_height / web > 5.7 * (29000 / 50) ** 0.5:
        return [("F5", name, 50, length, "moment", flexure.check_slender_web_i_shape_flexure(**shared).phi_b_Mn)]
    compressed = height + (inner[0] * inner[1] - outer[0] * outer[1]) / web  # hp
    if outer == inner or not 0 < compressed < 2 * height:
        return []
    limit = flexure.calculate_singly_symmetric_web_lambda_p(
        web_height, compressed, 50 * plastic, 50 * inertia / max(near, far), 50
    )
    shared |= {
        "Zx": plastic,
        "Iy": inches("inertia_lateral", 4),
        "Iyc": outer[1] * outer[0] ** 3 / 12,
        "lambda_pw": limit,
    }
    shared |= {"J": inches("torsion_constant", 4), "ho": depth - (outer[1] + inner[1]) / 2}
    return [("F4", name, 50, length, "moment", flexure.check_noncompact_web_i_shape_flexure(**shared).phi_b_Mn)]


if __name__ == "__main__":
    rng, groups = random.Random(0), defaultdict(list)
    for _ in range(EACH):
        for group, *row, theirs in (
            *(row for family in ("W", "HSS", "Pipe") for row in rolled(rng, family)),
            *girder(rng),
        ):
            groups[group, row[-1]].append((available(*row) / theirs - 1, *row, float(f"{theirs:.5g}")))
    with open(TESTS / "data" / "aisc.csv", "w", newline="") as file:
        table = csv.writer(file, lineterminator="\n")
        table.writerow(("section", "fy [ksi]", "length [in]", "action", "design strength by steelsnakes [kip, in]"))
        for group, rows in groups.items():
            table.writerows(row[1:] for row in rows[: KEPT * (2 if group[0][0] in "Fi" else 1)])
            rows.sort()
            print(*group, f"{len(rows)}: median {rows[len(rows) // 2][0]:+.1%}")
            print(*(f"  {row[0]:+.1%} {row[1:]}" for row in (*rows[:2], *rows[-2:])), sep="\n")
