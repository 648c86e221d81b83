"""The rows of a schedule as cases."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import combinations
from typing import NamedTuple

from stbl import api
from stbl.case.base import Kind
from stbl.case.document import Document
from stbl.case.limits import MOST_COLUMNS, MOST_ROWS
from stbl.case.overrides import override
from stbl.case.paths import are_rivals, known_keys
from stbl.errors import CaseError, InvalidValueError, Mistake
from stbl.study.schedule import header
from stbl.study.schedule.cells import Cell, Line, Sheet, Unreadable, letters, sheets, text_of
from stbl.study.schedule.decimals import decimal_marks, without_doubt
from stbl.study.schedule.header import Column
from stbl.units.text import fold, listed, quoted

_BARE = re.compile(r"[+-]?[\d.,' /]*\d\.?(?:e[+-]?\d+)?", re.IGNORECASE)


class Schedule(NamedTuple):
    """All that a worker needs to make a case of a row."""

    source: str
    case: Document
    kind: Kind
    columns: tuple[Column, ...]
    delimiter: str
    marks: frozenset[str]

    def _filled(self, line: Line, role: str) -> list[tuple[Column, Cell]]:
        both = zip(self.columns, line[1], strict=False)
        return [(column, cell) for column, cell in both if column.role == role and text_of(cell)]

    def name(self, line: Line) -> str:
        return next((text_of(cell) for _, cell in self._filled(line, "name")), f"row {line[0]}")

    def notes(self, line: Line) -> dict[str, str]:
        return {column.heading: text_of(cell) for column, cell in self._filled(line, "notes")}

    def own_cells(self, line: Line) -> list[Cell]:
        """Those to copy to the results, which take the place of any earlier ones."""
        cells = line[1] + [""] * len(self.columns)
        return [cells[column.number] for column in self.columns if column.role not in ("result", "blank")]

    def _value(self, column: Column, cell: Cell) -> str:
        if isinstance(cell, Unreadable):
            if column.path == ("project", "date"):
                return cell.shown
            raise InvalidValueError(f"{quoted(cell.shown)} {cell.cure}")
        text = text_of(cell)
        if not column.is_numeric:
            return text
        text = without_doubt(text, self.marks if isinstance(cell, str) else frozenset("."), self.delimiter)
        if column.unit and text.startswith("[") and text.endswith("]"):
            items = (item.strip() for item in text[1:-1].split(","))
            return f"[{', '.join(f'{item} {column.unit}' if _BARE.fullmatch(item) else item for item in items)}]"
        return f"{text} {column.unit}" if column.unit and _BARE.fullmatch(text) else text

    def _strays(self, line: Line) -> Iterator[Mistake]:
        for number, cell in enumerate(line[1]):
            if text_of(cell) and (number >= len(self.columns) or self.columns[number].role == "blank"):
                cure = "give the column a heading" + ", or put a number with a comma in quotes" * (
                    self.delimiter == ","
                )
                yield Mistake(f"column {letters(number)}", f"{quoted(text_of(cell))} is under no heading; {cure}")

    def place(self, line: Line) -> str:
        return f"{self.source}, row {line[0]}"

    def document(self, line: Line) -> Document:
        """Raises `CaseError`. What the case expects belongs to the case's own values."""
        tables = {key: value for key, value in self.case.tables.items() if fold(key) != "expect"}
        document, filled = self.case._replace(source=self.place(line), tables=tables), self._filled(line, "key")
        mistakes = list(self._strays(line))
        for (one, _), (two, _) in combinations(filled, 2):
            if are_rivals(self.kind.case, one.path, two.path):
                mistakes.append(
                    Mistake(two.heading, f"says the same as {one.heading}; fill one", None, f"{two.place},")
                )
        # A whole before its parts, and the entries of a list in order.
        for column, cell in sorted(filled, key=lambda each: [part.zfill(9) for part in each[0].path]):
            try:
                document = override(
                    document, self.kind.case, f"{column.place},", column.path, self._value(column, cell)
                )
            except InvalidValueError as error:
                mistakes.append(Mistake(column.heading, str(error), None, f"{column.place},"))
            except CaseError as error:
                mistakes += error.mistakes
        if mistakes:
            raise CaseError(document.source, mistakes)
        return document

    def located(self, error: CaseError) -> CaseError:
        """A mistake that is not in a cell is in the case, and its line is the case's."""
        mistakes = [
            replace(each, line=None, option=f"with {self.case.source}, line {each.line},") if each.line else each
            for each in error.mistakes
        ]
        return CaseError(error.source, mistakes)


class Table(NamedTuple):
    schedule: Schedule
    sheet: Sheet
    header_row: int
    size: int
    remarks: tuple[str, ...]

    def lines(self) -> Iterator[Line]:
        return _below(self.sheet, self.header_row)


def _below(sheet: Sheet, row: int) -> Iterator[Line]:
    return (line for line in sheet.lines() if line[0] > row and any(map(text_of, line[1])))


def _chosen(path: str, kind: Kind, wanted: str | None) -> tuple[Sheet, Line]:
    found = sheets(path)
    if wanted is not None:
        names = [quoted(sheet.name) for sheet in found if sheet.name]
        found = [sheet for sheet in found if sheet.name and fold(sheet.name) == fold(wanted)]
        if not found:
            raise InvalidValueError(
                f"has no sheet {quoted(wanted)}; " + (f"choose {listed(names)}" if names else "leave --sheet out")
            )
    scored = [(*header.likeliest(kind.case, sheet), sheet) for sheet in found]
    if not any(score for score, *_ in scored):
        example = next(key for key in known_keys(kind.case) if key.endswith("length"))
        raise InvalidValueError(f'has no header; name each column with a key of the case, as in "{example} [m]"')
    if len(rivals := [quoted(sheet.name) for score, _, sheet in scored if score >= 4 and sheet.name]) > 1:
        raise InvalidValueError(f"has several sheets with keys; add --sheet {listed(rivals)}")
    _, line, sheet = max(scored, key=lambda each: each[0])
    return sheet, line


def _remarks(columns: Sequence[Column], bare_rows: Sequence[int]) -> Iterator[str]:
    if bare_rows:
        others = f" and {len(bare_rows) - 1} more" * (len(bare_rows) > 1)
        yield f"row {bare_rows[0]}{others}: no key is filled in, so it is the case itself that is checked"
    for role, fate in (("notes", "carried along as notes, and not used"), ("result", "earlier results, and replaced")):
        if headings := [quoted(column.heading) for column in columns if column.role == role]:
            yield f"{listed(headings, 'and')}: {fate}"


def _read(path: str, case: Document, kind: Kind, wanted: str | None) -> Table:
    sheet, (row, cells) = _chosen(path, kind, wanted)
    if any(map(text_of, cells[MOST_COLUMNS:])):
        raise InvalidValueError(f"has more than {MOST_COLUMNS} columns, the limit; remove some")
    found = list(header.columns(kind.case, cells[:MOST_COLUMNS]))
    columns = tuple(each for each in found if isinstance(each, Column))
    if faults := [each for each in found if not isinstance(each, Column)]:
        mistakes = [Mistake(column.heading[:60], fault, None, f"{column.place},") for column, fault in faults]
        raise CaseError(f"{path}, row {row}", mistakes)
    if not any(column.role == "key" for column in columns):
        raise InvalidValueError(f"row {row} names no key of the case, so every member would be the same; add one")
    marks, size, bare = frozenset[str](), 0, []
    for size, (number, cells) in enumerate(_below(sheet, row), 1):
        if size > MOST_ROWS:
            raise InvalidValueError(f"has more than {MOST_ROWS:,} rows, the limit; split the table")
        both = list(zip(columns, cells, strict=False))
        bare += [] if any(column.role == "key" and text_of(cell) for column, cell in both) else [number]
        marks |= decimal_marks(cell for column, cell in both if column.is_numeric and isinstance(cell, str))
    if not size:
        raise InvalidValueError(f"has no member below its header in row {row}; add one")
    schedule = Schedule(path, case, kind, columns, sheet.delimiter, marks)
    return Table(schedule, sheet, row, size, (*sheet.remarks, *_remarks(columns, bare)))


def read_table(path: str, case: Document, settings: Iterable[api.Setting], sheet: str | None = None) -> Table:
    """Everything but the members is checked here, before any is solved."""
    case, kind = api.prepare(case, None, settings)
    if case.mistakes:
        raise CaseError(case.source, list(case.mistakes))
    try:
        return _read(path, case, kind, sheet)
    except InvalidValueError as error:
        raise CaseError(path, [Mistake("", str(error))]) from None
