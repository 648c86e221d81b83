"""The [[brace]] and [[support]] tables of an arch, and its tie."""

import math
from collections.abc import Iterable, Iterator
from typing import Any

from stbl.arch.case.loads import FRACTION, height_key
from stbl.arch.model import BRACE_SPACING, LOAD_SPACING
from stbl.case.fields import Nested, Quantity, WordOr
from stbl.case.material import own_material
from stbl.case.section_field import SectionField
from stbl.case.tables import Fault, Key, Place, Rule, Table
from stbl.errors import InvalidValueError
from stbl.units.dimensions import DECK_STIFFNESS, DECK_TWIST_STIFFNESS, ROTATIONAL_STIFFNESS, STIFFNESS, Dimension
from stbl.units.text import fold

_ON_THE_ARCH = Quantity(least=0, most=1, cure="a deck ends on the arch, at a fraction of its length from 0 to 1")


def _restraint(dimension: Dimension, default: str) -> Key[float]:
    field = WordOr({"rigid": math.inf, "free": 0.0}, Quantity(dimension, 0))
    return Key(field, f'"rigid", "free", or a stiffness in {dimension.shown}', default)


class Brace(Table):
    position = Key(FRACTION, "A fraction of the arc length from the left end; or give from and to, for a deck")
    at = height_key()
    lateral = _restraint(STIFFNESS, "rigid")
    twist = _restraint(ROTATIONAL_STIFFNESS, "free")

    @property
    def extent(self) -> tuple[float, float]:
        return self.position, self.position

    def holds(self, out_of_plane: tuple[str, str]) -> bool:
        start, end = self.extent
        on_left, on_right = end <= BRACE_SPACING, start >= 1 - BRACE_SPACING
        is_on_a_support = (on_left and out_of_plane[0] != "free") or (on_right and out_of_plane[1] != "free")
        return bool(self.lateral or self.twist) and not is_on_a_support


class Deck(Brace):
    keys = {}  # noqa: RUF012  # it has no position
    from_ = Key(_ON_THE_ARCH, "Where a continuous restraint starts, as a fraction of the arc length", 0)
    to = Key(_ON_THE_ARCH, "Where it ends", 1)
    at = height_key()
    lateral = _restraint(DECK_STIFFNESS, "rigid")
    twist = _restraint(DECK_TWIST_STIFFNESS, "free")

    @property
    def extent(self) -> tuple[float, float]:
        return self.from_, self.to

    def rules(self) -> Iterable[Rule]:
        return (self._forward,)

    def _forward(self) -> Iterator[Fault]:
        if self.to < self.from_ + LOAD_SPACING:
            yield (
                "to",
                f"the deck would end at {self.to:g}, and starts at {self.from_:g}; make to larger, or give a position",
            )


class AnyBrace(Nested[Brace]):
    def read(self, raw: object, place: Place) -> Brace:
        given = set(map(fold, raw)) if isinstance(raw, dict) else set()
        if not given & {"from", "to"}:
            return Brace.read(raw, place)
        if "position" in given:
            raise InvalidValueError("position is for a brace at one point, and from and to are for a deck; keep one")
        return Deck.read(raw, place)

    def schema(self) -> dict[str, Any]:
        return {"anyOf": [Brace.schema(), Deck.schema()]}


class Support(Table):
    position = Key(FRACTION, "Of a vertical prop at the centroid, as a fraction of the arc length")
    stiffness = Key(WordOr({"rigid": math.inf}, Quantity(STIFFNESS, positive=True)), '"rigid", or a stiffness', "rigid")


class Tie(Table):
    section = Key(SectionField(), 'Such as "ROUND 40"')
    material = own_material()


class AnyTie(Nested[Tie]):
    """A section alone, a section's table with a `material` in it, or a table of the two."""

    may_be_text = True

    def read(self, raw: object, place: Place) -> Tie:
        if isinstance(raw, dict) and "shape" not in map(fold, raw):
            return Tie.read(raw, place)
        own = {key: value for key, value in raw.items() if fold(key) == "material"} if isinstance(raw, dict) else {}
        section = {key: value for key, value in raw.items() if key not in own} if isinstance(raw, dict) else raw
        return Tie.read({"section": section, **own}, place)

    def schema(self) -> dict[str, Any]:
        return {"anyOf": [{"type": "string"}, {"type": "object", "required": ["shape"]}, Tie.schema()]}
