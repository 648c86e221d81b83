"""The cells of an XLSX workbook."""

import datetime
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import IO, Any
from xml.etree import ElementTree

import openpyxl
from openpyxl.utils import range_boundaries

from stbl.case.limits import MOST_COLUMNS, MOST_UNPACKED_BYTES
from stbl.errors import InvalidValueError
from stbl.study.schedule.cells import Cell, Line, Sheet, Unreadable

_MOST_LINES = 1_048_576  # that a sheet can have
_CHUNK, _OVERLAP = 1 << 18, 100  # bytes: no tag that is looked for is longer than the second


@contextmanager
def _reading() -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of styles and extensions, which are not read
            yield
    except InvalidValueError:
        raise
    except Exception as error:  # openpyxl raises whatever a damaged file happens to cause
        raise InvalidValueError(f"is not a sound XLSX workbook ({error}); save it again as XLSX or CSV") from None


def _merged(file: IO[bytes], name: str) -> list[tuple[int, int, int, int]]:
    """Left, top, right and bottom. openpyxl gives these only if it holds the whole sheet in memory."""
    with zipfile.ZipFile(file) as package:
        book, links = (
            ElementTree.fromstring(package.read(part)) for part in ("xl/workbook.xml", "xl/_rels/workbook.xml.rels")
        )
        sheet = next(each for each in book.iterfind(".//{*}sheet") if each.get("name") == name)
        link = next(value for key, value in sheet.items() if key.endswith("}id"))
        target = next(each.attrib["Target"] for each in links if each.get("Id") == link)
        found, text = set(), b""
        with package.open(target[1:] if target.startswith("/") else f"xl/{target}") as part:
            while chunk := part.read(_CHUNK):
                text = text[-_OVERLAP:] + chunk
                found |= set(re.findall(rb'mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"', text))
    return [range_boundaries(each.decode()) for each in found]


def _cell(stored: Any, written: Any) -> Cell:
    value = stored.value
    if value is None and written.data_type == "f" and stored.data_type != "str":
        return Unreadable(str(written.value), "is a formula with no stored value; open the workbook and save it again")
    if stored.data_type == "e":
        return Unreadable(str(value), "is an error in the workbook; mend its formula")
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return Unreadable(
            str(value).removesuffix(" 00:00:00"), "has become a date; format the cell as text, and retype it"
        )
    if isinstance(value, bool):
        return str(value).lower()
    return "" if value is None else value if isinstance(value, str) else float(value)


def _lines(file: IO[bytes], books: list[Any], name: str) -> Iterator[Line]:
    """Cells that are merged downwards all have the value that they show."""
    with _reading():
        tall = {(top, left - 1): bottom for left, top, _, bottom in _merged(file, name) if bottom > top}
        for book in books:
            book[name].reset_dimensions()  # some programs state them wrongly
        rows = zip(*(book[name].iter_rows() for book in books), strict=True)
    running: dict[int, tuple[int, Cell]] = {}
    for number in range(1, _MOST_LINES + 1):
        with _reading():
            row = next(rows, None)
            if row is None:
                return
            cells = [_cell(*both) for both in zip(*(each[: MOST_COLUMNS + 1] for each in row), strict=True)]
        running = {column: merge for column, merge in running.items() if merge[0] >= number}
        running |= {
            column: (tall[number, column], cell) for column, cell in enumerate(cells) if (number, column) in tall
        }
        for column, (_, cell) in running.items():
            cells += [""] * (column + 1 - len(cells))
            cells[column] = cell
        yield number, cells


def workbook_sheets(file: IO[bytes]) -> list[Sheet]:
    with _reading():
        with zipfile.ZipFile(file) as package:
            if sum(part.file_size for part in package.infolist()) > MOST_UNPACKED_BYTES:
                raise InvalidValueError(f"too large: unpacked, the limit is {MOST_UNPACKED_BYTES:,} bytes; split it")
        books = [openpyxl.load_workbook(file, True, data_only=stored, keep_links=False) for stored in (True, False)]
        names = [sheet.title for sheet in books[0].worksheets if sheet.sheet_state == "visible"]
    return [Sheet(partial(_lines, file, books, name), name) for name in names]
