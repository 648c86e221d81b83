"""The closed formulas of an arch, for a calculation sheet."""

import math
from collections.abc import Iterator

from stbl.arch.analysis import published
from stbl.arch.model import Arch
from stbl.result.parts import Formula
from stbl.units.dimensions import FORCE, MOMENT

_C = "(({EI_ω} + {GJ} / {μ}²) · {EI_x} − ({EI_xyω} · {k})²) · ({μ}² − {k}²)²"
_FULL = {
    "compression": (
        "{r_0}² − {r_0}⁴ · {k}² − {x_s}² + {x_s} · {k} / {μ}² + {x_s} · {r_0}² · {k} / 2",
        "({EI_ω} · {μ}² + 2 · {EI_xyω} · {k}² + {GJ}) · (1 − {r_0}² · {k}²) + {x_s} · {k}³ · {EI_ω} "
        "+ {EI_x} · ({r_0}² · {μ}² "
        "− 2 · {r_0}² · {k}² + {k}² / {μ}² − {x_s} · {k}) + ({x_s} · {k}³ / {μ}² − 2 · {x_s} · {k}) · {GJ}",
        _C,
    ),
    "moment": (
        "{k}² / {μ}² − 1 − 2 · {β} · {k} − 4 · {β}² · {k}²",
        "{k} · ({EI_ω} · {μ}² + 2 · {EI_xyω} · {μ}² + {GJ} + {EI_x}) · ({k}² / {μ}² − 1) "
        "− 2 · {β} · ((2 · {k}² − {μ}²) "
        "· {EI_x} + {GJ} · {k}² + {EI_ω} · {k}² · {μ}² + 2 · {EI_xyω} · {k}⁴)",
        _C,
    ),
}
_COMPRESSION_FACTORS = {
    "P_x": "{μ}² · {EI_x}",
    "P_ω": "({EI_ω} · {μ}² + {GJ}) / {r_0}²",
    "η_1": "1 + {k}² / ({μ}⁴ · {r_0}²) − {x_s} · {k} / ({r_0}² · {μ}²)",
    "η_2": "(1 − {k}² / {μ}²)²",
    "η_3": "1 − {x_s}² / {r_0}² + {x_s} · {k} / ({μ}² · {r_0}²)",
}
_BENDING_FACTORS = {"c": "({EI_ω} + {GJ} / {μ}²) / {EI_x}", "β_e": "{β} − {k} / (2 · {μ}²) − {k} · {c} / 2"}


def closed_forms(arch: Arch, found: published.Published) -> Iterator[Formula]:
    """The full formula at its lowest half-wave number, and the simplified one for a single half-wave."""
    if not found.full.lowest or arch.axis.angle >= 180:
        return
    load_type, c, length = found.type, published.Constants.of(arch), arch.length
    bending = load_type == "moment"
    symbol, dimension, full, short = ("M_cr", MOMENT, "17", "21") if bending else ("N_cr", FORCE, "9", "13")
    waves = found.full.half_waves or 1
    value = found.full.lowest if found.full.half_waves else found.full.single_wave
    given = {
        "EI_x": c.EIx,
        "GJ": c.GJ,
        "EI_ω": c.EIw,
        "EI_xyω": c.EIxyw,
        "r_0": math.sqrt(c.r2),
        "x_s": c.xs,
        "β": c.beta,
        "k": c.k,
    }

    if value is not None:
        source, mu = f"Yang and Wu 2012, equation {full}", waves * math.pi / length
        coefficients = dict(
            zip("ABC", (published.bending_full if bending else published.compression_full)(c, mu**2), strict=True)
        )
        terms = {**given, **coefficients, "μ": mu, "n": waves, "S": length}
        yield Formula("Wave number", "μ", "{n} · π / {S}", terms, mu, None, source)
        for name, expression in zip("ABC", _FULL[load_type], strict=True):
            yield Formula("Coefficient of the full formula", name, expression, terms, terms[name], None, source)
        root = value if bending else -value
        sign = "+" if 2 * terms["A"] * root + terms["B"] > 0 else "−"
        expression = f"{'' if bending else '−'}(−{{B}} {sign} √({{B}}² − 4 · {{A}} · {{C}})) / (2 · {{A}})"
        yield Formula("Critical load by the full formula", symbol, expression, terms, value, dimension, source)

    if (value := found.simplified.single_wave) is not None:
        source, mu = f"Yang and Wu 2012, equation {short}", math.pi / length
        expressions = _BENDING_FACTORS if bending else _COMPRESSION_FACTORS
        factors = (published.bending_factors if bending else published.compression_factors)(c, mu**2)
        terms = {**given, **dict(zip(expressions, factors, strict=True)), "μ": mu}
        for name, expression in expressions.items():
            yield Formula(
                "Term of the simplified formula, one half-wave", name, expression, terms, terms[name], None, source
            )
        expression = (
            f"{{EI_x}} · {{μ}}² · ({{β_e}} {'+' if value > 0 else '−'} √({{β_e}}² + (1 − {{k}}² / {{μ}}²) · {{c}}))"
            if bending
            else "2 · {η_2} · {P_ω} · {P_x} / ({P_ω} + {η_1} · {P_x} "
            "+ √(({P_ω} + {η_1} · {P_x})² − 4 · {η_3} · {η_2} · {P_ω} · {P_x}))"
        )
        yield Formula(
            "Critical load by the simplified formula, one half-wave",
            symbol,
            expression,
            terms,
            value,
            dimension,
            source,
        )
