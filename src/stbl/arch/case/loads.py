"""The [[load]] and [[combination]] tables of an arch."""

from collections.abc import Iterable, Iterator
from typing import Any

from stbl.case.fields import Both, Label, Nested, Quantity, Word, WordOr
from stbl.case.tables import Fault, Field, Key, Place, Rule, Table, optional
from stbl.errors import InvalidValueError
from stbl.units.dimensions import FORCE, LENGTH, LINE_LOAD, MOMENT
from stbl.units.system import Units
from stbl.units.text import closest, fold, listed, quoted

_TYPES = Word("compression", "moment", "radial", "vertical", "weight", "point", "horizontal")
FRACTION = Quantity(least=0, most=1, cure="it is a fraction of the arc length from the left end, such as 0.5")
_INTENSITY = Both(Quantity(LINE_LOAD), "start, end")


def height_key() -> Key[str | float]:
    names = {name: name for name in ("centroid", "shear_centre", "outer", "inner")}
    about = '"centroid", "shear_centre", "outer", "inner", or a distance outward from the centroid'
    return Key(WordOr(names, Quantity(LENGTH, small_bare=1)), about, "centroid")


class Load(Table):
    type = Key(_TYPES, "The kind of load")
    case = optional(Label(), "The load case that it belongs to, for [[combination]]")
    value: Any  # each type of load has its own


class Compression(Load):
    value = Key(Quantity(FORCE), "A uniform axial force: a radial load N/R, with reactions along the axis", symbol="N")
    at = height_key()
    eccentricity = optional(
        Both(Quantity(LENGTH, small_bare=1)), "Outward from the centroid; one value or [left, right]", "e"
    )


class Moment(Load):
    value = Key(Both(Quantity(MOMENT)), "End moments, sagging positive; one value or [left, right]", symbol="M")


class Point(Load):
    value = Key(Quantity(FORCE), "A downward force", symbol="F")
    position = Key(FRACTION, "A fraction of the arc length from the left end")
    at = height_key()
    bearing = optional(
        Quantity(LENGTH, 0, small_bare=1), "The length over which it bears on a web with no stiffener", "s_s"
    )


class Line(Load):
    value: Key[Any] = Key(
        _INTENSITY,
        "Radial: inward, per length of axis. Vertical: downward, per horizontal length. Horizontal: to the right, per "
        "vertical length. [start, end] varies linearly along the axis",
        symbol="q",
    )
    from_ = Key(FRACTION, "Where the load starts, as a fraction of the arc length", 0)
    to = Key(FRACTION, "Where the load ends", 1)
    at = height_key()

    def rules(self) -> Iterable[Rule]:
        return (self._forward,)

    def _forward(self) -> Iterator[Fault]:
        if self.to <= self.from_:
            yield (
                "to",
                f"the load would end at {self.to:g}, not after its start at {self.from_:g}; make to larger than from",
            )


class Weight(Line):
    value = optional(_INTENSITY, "Downward, per length of axis; without it, the member's own weight", "q")


LOADS: dict[str, type[Load]] = dict(
    zip(_TYPES.words, (Compression, Moment, Line, Line, Weight, Point, Line), strict=True)
)


class AnyLoad(Nested[Load]):
    """Which keys a load has, and the unit of its value, depend on its type."""

    def read(self, raw: object, place: Place) -> Load:
        if not isinstance(raw, dict):
            raise InvalidValueError(f"{quoted(raw)} is not a table; write [[load]] with type and value below it")
        key = next((key for key in raw if fold(key) == "type"), None)
        if key is None:
            misspelt = [key for key in raw if closest(key, ["type"])]
            cure = f'did you mean "type" for {quoted(misspelt[0])}? ' if misspelt else ""
            raise InvalidValueError(f"has no type; {cure}add type = {listed(map(quoted, LOADS))}")
        return LOADS[place.at(key).attempt(_TYPES, raw[key])].read(raw, place)

    def schema(self) -> dict[str, Any]:
        tables = [table.schema() for table in LOADS.values()]
        for name, table in zip(LOADS, tables, strict=True):
            table["properties"]["type"] = {"const": name}
        return {"anyOf": tables}


class _Factors(Field[dict[str, float]]):
    has_any_keys = True

    def read(self, raw: object, place: Place) -> dict[str, float]:
        if not isinstance(raw, dict) or not raw:
            raise InvalidValueError("needs a factor for each load case; write it like { dead = 1.35, snow = 1.5 }")
        if len(set(map(fold, raw))) < len(raw):
            raise InvalidValueError("names a load case twice, in two spellings; keep one")
        return {name: place.at(name).attempt(Quantity(least=-1e3, most=1e3), factor) for name, factor in raw.items()}

    def schema(self) -> dict[str, Any]:
        return {"type": "object", "additionalProperties": Quantity().schema()}

    def show(self, value: dict[str, float], units: Units) -> str:
        return " + ".join(f"{factor:g} {name}" for name, factor in value.items())


class Combination(Table):
    name = Key(Label(), 'Such as "snow leading"')
    factors = Key(_Factors(), "By load case, such as { dead = 1.35, snow = 1.5 }")

    def factor(self, load: Load) -> float:
        return next((factor for name, factor in self.factors.items() if fold(name) == fold(load.case or "")), 0.0)
