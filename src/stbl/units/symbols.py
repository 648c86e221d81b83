"""Unit symbols and their products."""

import math
import re
from functools import lru_cache
from typing import NamedTuple

from stbl.errors import InvalidValueError
from stbl.units.dimensions import DENSITY, GRAVITY, NAMED, Dimension, Powers
from stbl.units.text import plain, quoted

_POUND, _INCH = 0.45359237 * GRAVITY, 25.4

# Sizes in N, mm, degrees, kelvin and kg.
SYMBOLS: dict[str, tuple[float, Powers]] = {
    symbol: (size, powers)
    for powers, sizes in {
        Powers(length=1): {"mm": 1.0, "cm": 10.0, "dm": 100.0, "m": 1e3, "in": _INCH, "ft": 304.8},
        Powers(1): {"N": 1.0, "daN": 10.0, "kN": 1e3, "MN": 1e6, "GN": 1e9, "lbf": _POUND, "kip": 1e3 * _POUND}
        | {"kgf": GRAVITY, "tf": 1e3 * GRAVITY},
        Powers(1, -1): {"plf": _POUND / 304.8, "klf": 1e3 * _POUND / 304.8},
        Powers(1, -2): {"Pa": 1e-6, "kPa": 1e-3, "MPa": 1.0, "GPa": 1e3}
        | {"psi": _POUND / _INCH**2, "ksi": 1e3 * _POUND / _INCH**2, "ksf": 1e3 * _POUND / 304.8**2},
        Powers(1, -3): {"pcf": _POUND / 304.8**3},
        Powers(angle=1): {"deg": 1.0, "rad": 180 / math.pi},
        Powers(temperature=1): {"K": 1.0, "degC": 1.0, "degF": 5 / 9},
        Powers(mass=1): {"g": 1e-3, "kg": 1.0, "t": 1e3},
        Powers(): {"%": 0.01},
    }.items()
    for symbol, size in sizes.items()
}
_OTHER_NAMES = {
    "mm": "millimetre millimetres millimeter millimeters 毫米",
    "cm": "centimetre centimetres centimeter centimeters 厘米",
    "m": "metre metres meter meters 米",
    "in": 'inch inches "',
    "ft": "foot feet '",
    "N": "newton newtons 牛",
    "kN": "kilonewton kilonewtons 千牛",
    "lbf": "lb lbs",
    "kip": "kips kipf",
    "MPa": "兆帕",
    "deg": "° degree degrees 度",
    "rad": "radian radians",
    "K": "kelvin",
    "degC": "°c c",
    "degF": "°f f",
}
_BY_LOWER = {symbol.lower(): symbol for symbol in SYMBOLS} | {
    name: symbol for symbol, names in _OTHER_NAMES.items() for name in names.split()
}
# Spellings in which the letter case decides between milli and mega.
_MILLI_OR_MEGA = {"mN": "MN", "mn": "MN", "Mn": "MN", "mPa": "MPa", "Mm": "mm"}
_TERM = re.compile(r"""([/*×. -]*)([^\W\d_]+|°[cfCF]?|['"%])(?:(?:\^|\*\*)?(-?[1-9])(?![\d.]\d))?""")


class Unit(NamedTuple):
    symbol: str
    size: float  # in the base unit of its dimension


def _symbols(word: str) -> list[str]:
    """One symbol, or two run together as in kNm."""
    cuts = [[word]] + [[word[:cut], word[cut:]] for cut in range(min(len(word) - 1, 4), 0, -1)]
    for parts in cuts:
        found = [_BY_LOWER[part.lower()] for part in parts if part.lower() in _BY_LOWER]
        if len(found) < len(parts):
            continue
        if len(parts) == 2 and {SYMBOLS[symbol][1] for symbol in found} != {Powers(1), Powers(length=1)}:
            continue
        for part in parts:
            if part in _MILLI_OR_MEGA:
                raise InvalidValueError(
                    f'"{part}" could be milli or mega; if you mean {_MILLI_OR_MEGA[part]}, write it with those capitals'
                )
        return found
    return []


@lru_cache(maxsize=256)
def _product(text: str) -> tuple[str, float, Powers] | None:
    text = re.sub(r"^1 ?(?=/)", "", text.replace(" per ", "/")).rstrip(".")
    text = re.sub(r"\^\((-?\d)\)", r"^\1", text)
    text = (
        re.sub(r"\(([^()/]*)\)", lambda group: re.sub("[*× ]+", "/", group[1].strip()), text) if "/" in text else text
    )
    terms: list[tuple[str, int]] = []
    position, below = 0, False
    while position < len(text):
        term = _TERM.match(text, position)
        if not term or len(terms) > 4 or term[1].count("/") > 1 or not (symbols := _symbols(term[2])):
            return None
        # Whether the m of kN/rad*m is above or below the line is anyone's guess.
        if below and "/" not in term[1]:
            return None
        below = "/" in term[1]
        powers = [1] * (len(symbols) - 1) + [int(term[3] or 1)]
        terms += [(symbol, -power if below else power) for symbol, power in zip(symbols, powers, strict=True)]
        position = term.end()

    def spelt(sign: int) -> list[str]:
        return [symbol + str(abs(power)) * (abs(power) > 1) for symbol, power in terms if power * sign > 0]

    total = Powers(*(sum(SYMBOLS[symbol][1][axis] * power for symbol, power in terms) for axis in range(5)))
    size = math.prod(SYMBOLS[symbol][0] ** power for symbol, power in terms)
    return "/".join(["*".join(spelt(1)) or "1", *spelt(-1)]), size, total


def unit_ratio(one: str, other: str) -> float | None:
    """How many of the other unit the one is; None unless both are units of the same kind."""
    first, second = _product(plain(one)), _product(plain(other))
    return first[1] / second[1] if first and second and first[2] == second[2] else None


def read_unit(text: str, dimension: Dimension) -> Unit:
    cure = f"use a unit such as {dimension.shown}" if dimension.shown else "leave the unit out"
    spelt = plain(text)
    if dimension.powers.force:  # where a force is wanted, k is no kelvin
        spelt = re.sub(r"^[kK](?=$|[-*/. ](?:ft|in|')\b|[-*/ ]?['\"]$|ft$|in$)", "kip", spelt)
    product = _product(spelt) if 0 < len(text.strip()) <= 40 else None
    if product is None:
        if dimension.powers.force and re.match(r"(?:ton(?:ne)?s?|tm|kgm)\b", spelt, re.IGNORECASE):
            cure = "write tf for the weight of 1000 kg, kgf for that of 1 kg, or kip for 1000 lb, as in tf*m"
        raise InvalidValueError(f"{quoted(text)} is not a known unit; {cure}")
    symbol, size, powers = product
    if dimension is DENSITY and powers == Powers(1, -3):  # a unit weight
        size, powers = size / GRAVITY, DENSITY.powers
    if powers.mass == 1 and powers._replace(mass=0, force=powers.force + 1) == dimension.powers:
        weight = re.sub(r"\b(t|kg)\b", r"\1f", symbol)
        raise InvalidValueError(f"{symbol} has a mass where a force belongs; if you mean its weight, write {weight}")
    if powers != dimension.powers:
        other = next((f"the unit of {known.name}" for known in NAMED if known.powers == powers), "the wrong unit")
        raise InvalidValueError(f"{symbol} is {other}, but this is {dimension.name}; {cure}")
    base = _product(dimension.base)
    return Unit(symbol, size / base[1] if base else size)
