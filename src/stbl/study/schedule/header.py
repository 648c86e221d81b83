"""The header of a schedule: which row it is, and what each column means."""

import re
from collections.abc import Iterator
from contextlib import suppress
from difflib import get_close_matches
from itertools import islice
from typing import Literal, NamedTuple

from stbl.case.base import Case
from stbl.case.fields import Both, Flag, Items, Nested, Quantity, Text, Word, WordOr
from stbl.case.lines import Path
from stbl.case.paths import field_at, is_table, known_keys
from stbl.case.reader import FRAME
from stbl.case.section_field import SectionField
from stbl.errors import InvalidValueError
from stbl.study.schedule.cells import Cell, Line, Sheet, letters, text_of
from stbl.units.symbols import read_unit
from stbl.units.text import fold, listed, plain, quoted

RESULTS = ("status", "utilisation", "governing", "mass", "warnings", "message")
_MOST_ABOVE = 50  # rows of titles above the header
_ALIKE = 0.8  # how like a key a heading must be to count as a misspelling of it
_UNIT = re.compile(r"(.+?) ?(?:\[(?!\d+\])([^\[\]]*)\]|\(([^()]*)\))")


class Column(NamedTuple):
    number: int  # from 0
    heading: str
    role: Literal["key", "name", "notes", "result", "blank"]
    path: Path = ()
    unit: str = ""
    is_numeric: bool = False

    @property
    def place(self) -> str:
        return f"column {letters(self.number)}"


def _split(heading: str) -> tuple[Path, str]:
    found = _UNIT.fullmatch(plain(heading))
    key, unit = (found[1], found[2] or found[3] or "") if found else (plain(heading), "")
    path = tuple(fold(part) for part in key.replace("[", ".").replace("]", "").split("."))
    return path, "" if unit.strip() == "-" else unit.strip()


def _is_key(root: type[Case], path: Path) -> bool:
    field = field_at(root, path)
    return field is not None and not is_table(field)


def likeliest(root: type[Case], sheet: Sheet) -> tuple[int, Line]:
    """The row with the most keys, and a score for it. One whose keys are all misspelt still beats a title."""

    def score(line: Line) -> int:
        paths = [_split(text_of(cell)[:200])[0] for cell in line[1] if text_of(cell)]
        keys = sum(_is_key(root, path) and path != ("title",) for path in paths)
        return 4 * keys + 2 * (("name",) in paths) + any(len(path) > 1 and path[0] in root.keys for path in paths)

    lines: list[Line] = []
    with suppress(InvalidValueError):  # under a wrong delimiter; under the right one, it is met again later
        lines.extend(islice((line for line in sheet.lines() if any(map(text_of, line[1]))), _MOST_ABOVE))
    best = max(lines, key=score, default=(0, list[Cell]()))
    return score(best), best


def _meant(root: type[Case], path: Path) -> list[str]:
    """The keys that a heading may have been meant for."""
    keys = {key.lower(): key for key in known_keys(root) if "." in key and not key.startswith("project")}
    written = re.sub(r"\d+", "0", ".".join(path)).replace("_", ".")
    dotted = {name.replace("_", "."): key for name, key in keys.items()}
    dotted |= {name.replace(".0.", "."): key for name, key in dotted.items()}
    if alike := get_close_matches(written, dotted, 1, _ALIKE):
        return [dotted[alike[0]]]
    leaves = get_close_matches(path[-1], {name.rpartition(".")[2] for name in keys}, 1, _ALIKE)
    return [key for name, key in keys.items() if name.rpartition(".")[2] in leaves or path == (name.partition(".")[0],)]


def _key_column(root: type[Case], number: int, heading: str) -> Column:
    path, unit = _split(heading)
    field = field_at(root, path)
    while isinstance(field, Items | Both | WordOr):
        field = field.quantity if isinstance(field, WordOr) else field.item
    is_numeric = not isinstance(field, Text | Word | Flag | SectionField | Nested)
    if unit and not is_numeric:
        raise InvalidValueError(f"takes no unit; remove [{unit}]")
    if unit and isinstance(field, Quantity) and path[-1] != "value" and path[0] != "brace":  # theirs depend on the row
        read_unit(unit, field.dimension)
    return Column(number, heading, "key", path, unit, is_numeric)


def _column(root: type[Case], number: int, heading: str) -> Column:
    path, unit = _split(heading[:200])
    if not heading or heading.startswith("#"):
        return Column(number, heading, "notes" if heading else "blank")
    if len(path) == 1 and path[0] in ("name", *RESULTS):
        return Column(number, heading, "name" if path[0] == "name" else "result")
    if path[0] in FRAME and (len(path) > 1 or path[0] == "kind"):
        raise InvalidValueError("is the same for every row; put it in the case, and remove the column")
    if _is_key(root, path):
        return _key_column(root, number, heading)
    meant = _meant(root, path) if not path[0].startswith(("note", "comment", "remark")) else []
    if meant or unit or (len(path) > 1 and all(part and " " not in part and part[0] != "_" for part in path)):
        hint = f"did you mean {listed(map(quoted, meant[:4]))}?" if meant else "`stbl schema` lists the keys."
        raise InvalidValueError(f'unknown key; {hint} For a column of notes, write "# {heading[:40]}"')
    return Column(number, heading, "notes")


def columns(root: type[Case], cells: list[Cell]) -> Iterator[Column | tuple[Column, str]]:
    """Each column, or one with what is wrong with it."""
    seen: dict[Path, Column] = {}
    for number, heading in enumerate(map(text_of, cells)):
        try:
            column = _column(root, number, heading)
            if column.role in ("key", "name") and (twin := seen.setdefault(column.path, column)) is not column:
                raise InvalidValueError(f"repeats {twin.place}; keep one")
            yield column
        except InvalidValueError as error:
            yield Column(number, heading, "notes"), str(error)
