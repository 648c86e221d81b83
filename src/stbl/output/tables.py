"""Tables for the terminal. Everything is passed as `Text`, so that nothing is taken for markup."""

import io
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from rich.cells import cell_len
from rich.console import Console, RenderableType
from rich.padding import Padding
from rich.table import Table
from rich.text import Text

from stbl.output import wording
from stbl.output.symbols import in_ascii
from stbl.output.wording import Block
from stbl.result.model import Result

_STYLES = {"pass": "bold green", "fail": "bold red", "error": "bold red", "unchecked": "bold yellow"}
_LABEL_WIDTH, _SYMBOL_WIDTH, _LEAST_LABEL = 34, 12, 14


class Screen(NamedTuple):
    """Tables are made where the case is solved, which may be a process with no terminal."""

    width: int = 80
    colour: bool = False

    def render(self, parts: Iterable[RenderableType]) -> str:
        page = io.StringIO()
        console = Console(
            file=page,
            width=self.width,
            height=25,
            force_terminal=self.colour,
            color_system="standard" if self.colour else None,
            legacy_windows=False,
        )
        for part in parts:
            # A path is left whole, for the terminal to wrap and for the user to copy.
            console.print(part, soft_wrap=isinstance(part, Text) and bool(part.no_wrap))
        return "".join(f"{line.rstrip()}\n" for line in page.getvalue().splitlines())


def status_line(status: str, text: str) -> Text:
    return Text.assemble((status.upper(), _STYLES[status]), f": {text}")


def _indented(text: str, style: str = "") -> Padding:
    return Padding(Text(text, style), (0, 0, 0, 2))


def block_parts(block: Block, width: int) -> list[RenderableType]:
    if not (block.rows or block.notes):
        return []
    title = Text.assemble(
        "\n", (block.title, "bold"), (f": {block.method}" if block.method and block.rows else "", "dim")
    )
    return [title, *([_table(block, width)] if block.rows else []), *map(_indented, block.notes)]


def _table(block: Block, width: int) -> Table:
    """Labels give way before values do, and in a narrow terminal several values stand one above the other."""
    headings, rows = block.headings, block.rows
    columns = list(zip(*(row.values for row in rows), *([headings] if headings else []), strict=True))
    needed = sum(max(map(cell_len, column)) + 2 for column in columns) + 2
    if headings and needed + _LEAST_LABEL > width:
        stacked = ("\n".join(f"{h} {v}" for h, v in zip(headings, row.values, strict=True) if v) for row in rows)
        return _table(
            block._replace(headings=(), rows=[r._replace(values=(s,)) for r, s in zip(rows, stacked, strict=True)]),
            width,
        )
    if not headings:
        longest = max(cell_len(line) for row in rows for line in row.values[0].split("\n"))
        needed = min(longest, max(width // 2 - 6, 22)) + 4
    symbols = any(row.symbol for row in rows) and needed + _SYMBOL_WIDTH + 2 + _LEAST_LABEL <= width
    room = max(width - needed - symbols * (_SYMBOL_WIDTH + 2), 6)
    table = Table(box=None, padding=(0, 0, 0, 2), show_header=bool(headings), header_style="dim")
    table.add_column(width=min(max(_LABEL_WIDTH, *(cell_len(row.label) for row in rows)), room), overflow="fold")
    if symbols:
        table.add_column(width=_SYMBOL_WIDTH, style="dim", overflow="fold")
    for heading in headings or [""]:
        table.add_column(Text(heading), justify="right" if headings else "left", overflow="fold")
    for row in rows:
        values = [Text(value, "bold red" if value.endswith("FAIL") else "") for value in row.values]
        table.add_row(Text(row.label), *([Text(in_ascii(row.symbol))] if symbols else []), *values)
    return table


def warning_parts(result: Result) -> list[RenderableType]:
    warnings = [Text.assemble(("Warning: ", "bold yellow"), wording.printable(w.message)) for w in result.warnings]
    return [Text(), *warnings] if warnings else []


def file_parts(files: Sequence[str]) -> list[RenderableType]:
    paths = [Text(f"  {wording.one_line(path)}", no_wrap=True) for path in files]
    return [Text("\nFiles written", "bold"), *paths] if paths else []


def _details(result: Result) -> list[Block]:
    return [
        wording.not_checked_block(result),
        *wording.blocks(result),
        wording.envelope_block(result),
        wording.input_block(result),
    ]


def result_parts(result: Result, width: int, files: Sequence[str] = (), brief: bool = False) -> list[RenderableType]:
    """The verdict stands first and last, since a long output is read from its end."""
    name = wording.one_line(result.title or result.member)
    parts: list[RenderableType] = [Text.assemble((name, "bold"), f" ({wording.one_line(result.case)})")]
    verdict = [Text(), status_line(result.status, wording.verdict(result))] if result.kind else []
    if not brief:
        parts += [*verdict, *map(Text, result.answer)]
    parts += warning_parts(result)
    summaries = wording.check_block(result), wording.expectation_block(result), wording.combination_block(result)
    for block in (*summaries, *([] if brief else _details(result))):
        parts += block_parts(block, width)
    return [*parts, *([] if brief else file_parts(files)), *verdict]
