"""A job of many members: a line for each as it is done, and then the results, the report and the JUnit file.

What grows with the job waits in temporary files, so that memory does not.
"""

import os
import tempfile
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack
from functools import partial
from typing import IO, TYPE_CHECKING, Any, NamedTuple

import click

from stbl.cli import streams
from stbl.cli.progress import progress_bar
from stbl.cli.running import json_line
from stbl.cli.saving import refuse_to_replace, save
from stbl.errors import BAD_INPUT
from stbl.output import files, wording
from stbl.output.junit import TestCase, junit
from stbl.output.results_table import CsvTable, XlsxTable
from stbl.result.findings import Request
from stbl.result.model import Result

if TYPE_CHECKING:
    from stbl.output.report.sheet import Entry

RESULT_HEADINGS = ("status", "utilisation", "governing", "mass [kg]", "warnings", "message")
_COLOURS = {"pass": "green", "unchecked": "yellow"}
_NOTHING = "nothing to check; give it a load and fy, min_factor under [check] for an arch, or an [expect] table"
_CHUNK = 1 << 16


class Outcome(NamedTuple):
    status: str
    line: str
    complaint: str
    test: TestCase
    cells: Sequence[object]  # its row of the results
    entry: "Entry | None"
    page: bytes


def _test_case(result: Result, name: str) -> tuple[TestCase, str]:
    """And what to complain of."""
    unchecked = result.status == "unchecked"
    verdict = "nothing to check" if unchecked else wording.verdict(result)
    complaint = f"{result.case}: {_NOTHING}" if unchecked else result.error or ""
    blocks = wording.check_block(result), wording.expectation_block(result)
    detail = [
        f"{row.label}: {', '.join(map('{} {}'.format, b.headings, row.values))}" for b in blocks for row in b.rows
    ]
    detail = [complaint, *detail, *blocks[0].notes, *(warning.message for warning in result.warnings)]
    code = BAD_INPUT if unchecked else result.exit_code
    return TestCase(name, result.kind or "case", code, verdict, "\n".join(filter(None, detail))), complaint


class Style(NamedTuple):
    """What a worker makes of a result."""

    as_json: bool
    colour: bool
    report: bool

    @property
    def request(self) -> Request:
        return Request(detailed=self.report)

    def outcome(
        self, result: Result, name: str, own: Sequence[object] = (), choice: str = "", /, **more: Any
    ) -> Outcome:
        """`own` are the cells before the results, `choice` is what a sizing chose, and `more` goes into the JSON."""
        (test, complaint), check = _test_case(result, name), result.governing
        codes = [warning.code for warning in result.warnings]
        status = result.status.upper().ljust(5)
        status = click.style(status, fg=_COLOURS.get(result.status, "red"), bold=True) if self.colour else status
        line = f"{status} {wording.one_line(name + choice)}: {test.message}" + f" [{', '.join(codes)}]" * bool(codes)
        message = " ".join(filter(None, (complaint, check and check.reason, *(w.message for w in result.warnings))))
        mass = None if result.error else result.values.get("mass")
        cells = (*own, result.status, result.utilisation, check and check.name, mass, " ".join(codes), message)
        entry, page = None, b""
        if self.report:
            from stbl.output.report import sheet

            entry, page = sheet.entry(result, name), sheet.member(result, name).encode()
        line = json_line(result, **more) if self.as_json else line + "\n"
        return Outcome(result.status, line, complaint, test, cells, entry, page)


class Results(NamedTuple):
    name: str  # of the file, which ends in .csv or .xlsx
    headings: Sequence[str]  # before the results
    decimal_comma: bool
    is_marked: bool


class Job(NamedTuple):
    title: str
    noun: str
    size: int
    style: Style
    inputs: Sequence[str]
    folder: str | None = None
    results: Results | None = None
    report_name: str = "report.html"
    junit: str | None = None
    remarks: Sequence[str] = ()

    def _refuse_to_replace(self) -> None:
        if self.junit is not None:
            refuse_to_replace(self.junit, self.inputs, "write --junit FILE.xml before the cases", may_be_any_file=True)
        if self.folder and self.results:
            refuse_to_replace(os.path.join(self.folder, self.results.name), self.inputs, "give --out another name")

    def _table(self, file: IO[bytes]) -> CsvTable | XlsxTable | None:
        if not (self.folder and self.results):
            return None
        name, headings, *dialect = self.results
        table = XlsxTable(file) if name.lower().endswith(".xlsx") else CsvTable(file, *dialect)
        table.add([*headings, *RESULT_HEADINGS])
        return table

    def _report(self, entries: list["Entry"], file: IO[bytes], sizes: list[int]) -> Iterator[bytes]:
        from stbl.output.report.sheet import job_report

        file.seek(0)
        return job_report(self.title, entries, self.remarks, map(file.read, sizes))

    def run(self, outcomes: Iterable[Outcome]) -> int:
        """Returns the exit status."""
        self._refuse_to_replace()
        streams.complain("\n".join(f"{self.title}: {remark}" for remark in self.remarks))
        counts, highest, tests, entries, sizes = Counter[str](), 0, list[TestCase](), list["Entry"](), list[int]()
        with ExitStack() as stack:
            rows, pages = (stack.enter_context(tempfile.TemporaryFile()) for _ in range(2))
            table = self._table(rows)
            with progress_bar(self.size) as show:
                for outcome in outcomes:
                    show(outcome.line, self.style.as_json, outcome.complaint)
                    counts[outcome.status] += 1
                    highest = max(highest, outcome.test.exit_code)
                    tests += [outcome.test] * (self.junit is not None)
                    if table:
                        table.add(outcome.cells)
                    if outcome.entry:
                        entries.append(outcome.entry)
                        sizes.append(pages.write(outcome.page))
            if not self.style.as_json:
                streams.emit(f"\n{wording.tally(counts.elements(), self.noun)}\n")
            wanted: dict[str, files.Content] = {}
            if table and self.results:
                table.close()
                rows.seek(0)
                wanted[self.results.name] = iter(partial(rows.read, _CHUNK), b"")
            if entries:
                wanted[self.report_name] = self._report(entries, pages, sizes)
            if self.folder and wanted:
                family = f"job-{os.path.splitext(self.report_name)[0]}"
                streams.complain(f"Written: {', '.join(save(self.folder, family, wanted, self.inputs))}")
        return max(highest, self._write_junit(tests))

    def _write_junit(self, tests: list[TestCase]) -> int:
        try:
            if self.junit is not None:
                files.write(self.junit, junit(tests))
        except OSError as error:
            streams.complain(str(streams.UnwritableError(str(self.junit), error, "give --junit another file")))
            return BAD_INPUT
        return 0
