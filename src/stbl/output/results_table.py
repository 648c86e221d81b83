"""The results of a schedule, written row by row. No text of the user's can run as a formula."""

import codecs
import re
from collections.abc import Sequence
from typing import IO, Any

from stbl.output import spreadsheet
from stbl.output.wording import printable

_NUMBER = re.compile(r"[+-]?\d[\d.,]*")
_NARROWEST = 12  # of a column, in letters


class CsvTable:
    def __init__(self, file: IO[bytes], decimal_comma: bool, is_marked: bool) -> None:
        """Excel takes UTF-8 for a local code page unless it `is_marked`."""
        self._file, self._decimal_comma = file, decimal_comma
        file.write(codecs.BOM_UTF8 * is_marked)

    def add(self, cells: Sequence[object]) -> None:
        plain = [spreadsheet.Digits(c) if isinstance(c, str) and _NUMBER.fullmatch(c) else c for c in cells]
        self._file.write(spreadsheet.lines([plain], self._decimal_comma).encode())

    def close(self) -> None:
        self._file.flush()


class XlsxTable:
    def __init__(self, file: IO[bytes]) -> None:
        from openpyxl import Workbook

        self._file, self._book, self._has_header = file, Workbook(write_only=True), False
        self._sheet = self._book.create_sheet("Results")
        self._sheet.freeze_panes = "A2"

    def _cell(self, value: object) -> Any:
        from openpyxl.cell import WriteOnlyCell
        from openpyxl.styles import Font

        if not isinstance(value, str) or not value:
            return float(f"{value:.9g}") if isinstance(value, float) else None
        cell = WriteOnlyCell(self._sheet, printable(value))
        cell.data_type, cell.quotePrefix = "s", value.startswith(tuple("=+-@"))
        if not self._has_header:
            cell.font = Font(bold=True)
        return cell

    def add(self, cells: Sequence[object]) -> None:
        from openpyxl.utils import get_column_letter

        for number, heading in enumerate(() if self._has_header else cells, 1):
            self._sheet.column_dimensions[get_column_letter(number)].width = max(len(str(heading)), _NARROWEST) + 3
        self._sheet.append(list(map(self._cell, cells)))
        self._has_header = True

    def close(self) -> None:
        self._book.save(self._file)
