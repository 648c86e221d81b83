"""`--vary KEY=VALUES`: a list, a range, or an interval."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from stbl.case.catalogue_names import family_names
from stbl.case.fields import fraction_of_length
from stbl.case.limits import MOST_COMBINATIONS
from stbl.case.lines import Path
from stbl.case.overrides import split_assignment
from stbl.errors import InvalidValueError
from stbl.units.dimensions import NUMBER, Dimension
from stbl.units.numbers import leading_number
from stbl.units.symbols import unit_ratio
from stbl.units.system import split_quantity
from stbl.units.text import plain, quoted


class Interval(NamedTuple):
    start: float
    stop: float
    unit: str

    def text(self, number: float) -> str:
        return f"{number + 0.0:.12g} {self.unit}".rstrip()


class Variation(NamedTuple):
    path: Path
    size: int
    listed: Sequence[str] = ()
    interval: Interval | None = None  # with a size of 0, the whole of it
    dimension: Dimension | None = None  # of the key, once the case is known

    @property
    def key(self) -> str:
        return ".".join(self.path)

    def value(self, index: int) -> str:
        if self.interval is None:
            return self.listed[index]
        start, stop, _ = self.interval
        last = max(self.size - 1, 1)
        return self.interval.text((start * (last - index) + stop * index) / last)


def read_variation(text: str) -> Variation:
    path, values = split_assignment(text)
    values = values.translate(str.maketrans("，、；：", ",,;:"))
    if len(values) > 2 and values[0] in "\"'“‘" and values[-1] in "\"'”’" and not re.search('["“”]', values[1:-1]):
        values = values[1:-1]  # the shell has left the quotes on
    parts = values.split(":")
    if len(parts) == 1 or path == ("title",):
        items = _items(values)
        if path[-1].endswith(("section", "tie")):
            items = [name for item in items for name in (family_names(item) if item.endswith("*") else [item])]
        return Variation(path, len(items), items)
    if len(parts) > 3:
        raise InvalidValueError(f"{quoted(values)} has too many colons; write start:stop:count")
    interval = _interval(*parts[:2])
    if len(parts) == 2:
        return Variation(path, 0, interval=interval)
    count = plain(parts[2])
    if not (count.isascii() and count.isdigit()) or float(count) < 1 + (interval.start != interval.stop):
        raise InvalidValueError(
            f"the last part of {quoted(values)} is how many values, not a step; make it a whole number from 2"
        )
    if float(count) > MOST_COMBINATIONS:
        raise InvalidValueError(f"{quoted(values)} has more values than the limit of {MOST_COMBINATIONS:,}; use fewer")
    return Variation(path, int(count), interval=interval)


def _items(values: str) -> list[str]:
    """Split at semicolons if there are any, so that decimal commas can be used, or else at commas."""
    mark = ";" if ";" in values else ","
    items, depth, start = [], 0, 0
    for index, letter in enumerate(values + mark):
        depth += (letter in "[{") - (letter in "]}")
        if letter == mark and depth == 0:
            items.append(values[start:index].strip())
            start = index + 1
    if depth or not all(items):
        raise InvalidValueError(f"{quoted(values)} has an empty item or an unclosed bracket; write a list like 1,2,3")
    bare = [item for item in items if re.fullmatch(r"[-+]?[\d.]+", plain(item)) and plain(item) not in ("0", "0.0")]
    worded = [
        item for item in items if re.search(r"\d", item) and re.search(r"[^\W\deE]", item) and item[0] not in "[{"
    ]
    padded = any(re.match(r"0\d", plain(item)) for item in items)
    if mark == "," and ((bare and worded) or padded):
        raise InvalidValueError(
            f"a comma in {quoted(values)} could be part of a number; give every item its unit, or separate them with ;"
        )
    return items


def _end(text: str) -> tuple[float, str]:
    if (fraction := fraction_of_length(text.strip())) is not None:
        return fraction, "L"
    if leading_number(plain(text[:100])) is None:
        raise InvalidValueError(f"{quoted(text)} is not a number; write a range like 0:300:7, or a list with commas")
    return split_quantity(text, NUMBER)


def _interval(first: str, last: str) -> Interval:
    (start, start_unit), (stop, unit) = _end(first), _end(last)
    if start_unit == unit or (start == 0 and not start_unit):
        return Interval(start, stop, unit)
    if stop == 0 and not unit:
        return Interval(start, stop, start_unit)
    ratio = unit_ratio(start_unit, unit) if start_unit and unit and "L" not in (start_unit, unit) else None
    if ratio is None:
        raise InvalidValueError(
            f"{quoted(first)} and {quoted(last)} differ in their units; give both ends the same unit"
        )
    return Interval(start * ratio, stop, unit)
