"""The cells of a table as it was saved, and those of a CSV file."""

import codecs
import csv
import io
import os
import re
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from stbl.case.decoding import decode, guessed_encoding
from stbl.case.limits import MOST_TABLE_BYTES
from stbl.errors import InvalidValueError


class Unreadable(NamedTuple):
    shown: str
    cure: str


Cell = str | float | Unreadable
Line = tuple[int, list[Cell]]  # numbered as a spreadsheet numbers it


class Sheet(NamedTuple):
    """One way to read a file: a sheet of a workbook, or a CSV file with one delimiter."""

    lines: Callable[[], Iterator[Line]]
    name: str = ""  # of a workbook's sheet
    delimiter: str = ""
    is_plain_utf8: bool = False
    remarks: tuple[str, ...] = ()


def text_of(cell: Cell) -> str:
    return cell.shown if isinstance(cell, Unreadable) else cell.strip() if isinstance(cell, str) else f"{cell:.15g}"


def letters(column: int) -> str:
    """A for 0."""
    rest, last = divmod(column, 26)
    return (letters(rest - 1) if rest else "") + chr(ord("A") + last)


def _csv_lines(text: str, delimiter: str) -> Iterator[Line]:
    number = 0
    try:
        rows = csv.reader(
            (line[0] for line in re.finditer(r".*\n|.+", text)), delimiter=delimiter, skipinitialspace=True
        )
        for number, cells in enumerate(rows, 1):
            # An unclosed quote would swallow the rows below it without a word.
            if any(cell.count("\n") and cell.count(delimiter) >= 2 and cell.endswith("\n") for cell in cells[-1:]):
                raise InvalidValueError(f'row {number} opens a quote (") that is never closed; close or remove it')
            yield number, list(cells)
    except csv.Error as error:
        raise InvalidValueError(f"row {number + 1} is not CSV ({error}); look for an unclosed quote") from None


def _csv_sheets(data: bytes) -> list[Sheet]:
    text, guess = decode(data)
    delimiters = ",;\t|"
    if stated := re.match(r'"?sep=(.)"?\n', text, re.IGNORECASE):  # Excel hides this line
        text, delimiters = text[stated.end() :], stated[1]
    is_plain = not (guess or b"\0" in data[:100] or data.startswith(codecs.BOM_UTF8))
    remarks = (guessed_encoding(guess).message,) if guess else ()
    return [Sheet(partial(_csv_lines, text + "\n", each), "", each, is_plain, remarks) for each in delimiters]


def sheets(path: str) -> list[Sheet]:
    too_large = InvalidValueError(f"too large: the limit is {MOST_TABLE_BYTES:,} bytes; split the table")
    try:
        if os.path.getsize(path) > MOST_TABLE_BYTES:
            raise too_large
        with open(path, "rb") as file:
            data = file.read(MOST_TABLE_BYTES + 1)
    except OSError as error:
        raise InvalidValueError(f"cannot be read ({error.strerror}); check the name and the permissions") from None
    if len(data) > MOST_TABLE_BYTES:
        raise too_large
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InvalidValueError("is an old XLS workbook, or has a password; save it as XLSX or CSV, without one")
    if not data.startswith(b"PK\x03\x04"):
        return _csv_sheets(data)
    from stbl.study.schedule.workbook import workbook_sheets

    return workbook_sheets(io.BytesIO(data))
