"""The closed formulas of an S-column, for a calculation sheet."""

import math
from collections.abc import Iterator

from stbl.result.parts import Formula
from stbl.scolumn import published
from stbl.scolumn.prestress import Prestress
from stbl.units.dimensions import FORCE, LENGTH, NUMBER


def formulas(state: Prestress, load: float | None) -> Iterator[Formula]:
    """Subscript b is the compressed part and p the stretched one."""
    b, p, length, ratio = state.squeezed, state.stretched, state.assembly.length, state.ratio
    longer, shorter = (length * (1 + strain) for strain in state.assembly.free_strains(state.assembled))
    terms = {
        "E_b": b.modulus,
        "A_b": b.area,
        "I_b": b.inertia,
        "E_p": p.modulus,
        "A_p": p.area,
        "I_p": p.inertia,
        "L": length,
    }
    terms |= {
        "l_b": longer,
        "l_p": shorter,
        "T_0": state.assembled,
        "T_i": state.heated,
        "K_2": ratio,
        "P": state.euler,
    }
    terms |= {"c": (2 + ratio) / (1 + ratio), "f_yb": b.strength or 0.0, "f_yp": p.strength or 0.0}
    terms |= {"N_cr": state.best_load or 0.0, "N": load or 0.0}
    terms["K_2opt"] = state.assembly.stiffness_ratio(state.optimal or 0.0)
    forces = published.shared_forces(state.heated, ratio, terms["N"]) if load else (None, None)
    for label, symbol, expression, value, dimension, source in (
        (
            "Unstressed length of the compressed part",
            "l_b",
            "{L} / (1 − {T_0} / ({E_b} · {A_b}))",
            longer,
            LENGTH,
            "16",
        ),
        (
            "Unstressed length of the stretched part",
            "l_p",
            "{L} / (1 + {T_0} / ({E_p} · {A_p}))",
            shorter,
            LENGTH,
            "16",
        ),
        ("Axial stiffness ratio", "K_2", "{E_b} · {A_b} · {l_p} / ({E_p} · {A_p} · {l_b})", ratio, NUMBER, "24"),
        ("Euler load of the compressed part", "P", "π² · {E_b} · {I_b} / {L}²", state.euler, FORCE, "28"),
        ("Force in the compressed part", "T_b", "{T_i} + {N} · {K_2} / (1 + {K_2})", forces[0], FORCE, "24"),
        ("Force in the stretched part", "T_p", "{T_i} − {N} / (1 + {K_2})", forces[1], FORCE, "24"),
        ("Abbreviation", "c", "(2 + {K_2}) / (1 + {K_2})", terms["c"], NUMBER, "33.1"),
        (
            "Published buckling load at this prestress",
            "N_i",
            "{T_i} / {c} − (2 · √({c} · {T_i} · {P} − {P}² / (1 + {K_2})) − {P} · {K_2} / (1 + {K_2})) / {c}²",
            published.load_at_prestress(state.heated, ratio, state.euler),
            FORCE,
            "33.1",
        ),
        (
            "Published load at the optimal prestress",
            "N_cr",
            "{A_b} · {f_yb} / 2 − √({A_b} · {f_yb} · {P} / 2 − {P}² / 4)",
            state.best_load,
            FORCE,
            "33.2",
        ),
        (
            "Optimal prestress, with K2 at that prestress",
            "T_opt",
            "{A_b} · {f_yb} − {N_cr} · {K_2opt} / (1 + {K_2opt})",
            state.optimal,
            FORCE,
            "35",
        ),
        ("Yield load of the stretched part", "T_py", "{A_p} · {f_yp}", state.tensile_yield, FORCE, "36"),
    ):
        if value is not None:
            yield Formula(label, symbol, expression, terms, value, dimension, f"Yuan, equation {source}")
    pinned = math.pi**2 * (b.bending_stiffness + p.bending_stiffness) / length**2
    yield Formula(
        "Classical buckling load with pinned ends",
        "P_cr",
        "π² · ({E_b} · {I_b} + {E_p} · {I_p}) / {L}²",
        terms,
        pinned,
        FORCE,
        "Euler",
    )
