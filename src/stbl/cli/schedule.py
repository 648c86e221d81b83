"""`--table`, for `stbl check` and `stbl size`."""

import os
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from stbl import api
from stbl.case.paths import are_rivals
from stbl.cli.job import Job, Outcome, Results, Style
from stbl.errors import CaseError
from stbl.result.model import Result
from stbl.study import size, sizing_text
from stbl.study.grid import Grid
from stbl.study.parallel import ordered_map
from stbl.study.schedule.cells import Line, Unreadable
from stbl.study.schedule.members import Schedule, Table
from stbl.study.values import Variation


def _outcome(
    schedule: Schedule, style: Style, line: Line, result: Result, chosen: Sequence[str], **more: Any
) -> Outcome:
    if result.mistakes:
        result = api.refusal(schedule.located(CaseError(result.case, list(result.mistakes))), schedule.kind.name)
    name, own = schedule.name(line), [c.shown if isinstance(c, Unreadable) else c for c in schedule.own_cells(line)]
    choice = "".join(f", {value}" for value in chosen if value)
    return style.outcome(
        result, name, [*own, *chosen], choice, name=name, row=line[0], carried=schedule.notes(line), **more
    )


def _checked(schedule: Schedule, style: Style, line: Line) -> Outcome:
    try:
        result = api.run(schedule.document(line), None, (), style.request)
    except CaseError as error:
        result = api.refusal(error)
    return _outcome(schedule, style, line, result, ())


def _sized(schedule: Schedule, style: Style, variations: Sequence[Variation], line: Line) -> Outcome:
    """Where nothing passes, the closest stands in the results as a failure."""
    try:
        grid, sample, found = size.search(schedule.document(line), (), variations, 1, stops_at_a_pass=True)
    except CaseError as error:
        return _outcome(schedule, style, line, api.refusal(error), [""] * len(variations), size=None)
    shown = found.chosen or found.runner_up
    assert shown
    record = sizing_text.record(grid, found, sample.units)
    return _outcome(schedule, style, line, grid.solve(shown.values, style.request), shown.values, size=record)


def _replaced(table: Table, variation: Variation) -> list[str]:
    """The columns whose values a varied key takes the place of."""
    path, root = variation.path, table.schedule.kind.case
    columns = (column for column in table.schedule.columns if column.role == "key")
    return [each.heading for each in columns if each.path[: len(path)] == path or are_rivals(root, each.path, path)]


def _destination(table: Table, out: str | None) -> tuple[str, str, str]:
    """The folder, and the names of the results and the report."""
    if out and out.lower().endswith((".csv", ".xlsx")):
        folder, name = os.path.split(out)
        return folder or ".", name, f"{os.path.splitext(name)[0]}.html"
    folder = out or f"{os.path.splitext(table.schedule.source)[0]}.out"
    return folder, "results.csv" if table.sheet.delimiter else "results.xlsx", "report.html"


def run_schedule(
    table: Table,
    style: Style,
    variations: Sequence[Variation],
    out: str | None,
    no_files: bool,
    decimal_comma: bool,
    junit: str | None,
    jobs: int | None,
) -> int:
    """With `variations` every row is sized, and otherwise checked."""
    schedule, remarks = table.schedule, list(table.remarks)
    Grid(schedule.case, schedule.kind, tuple(variations)).refuse_clashes()
    headings = [column.heading for column in schedule.columns if column.role not in ("result", "blank")]
    for variation in variations:
        replaced = _replaced(table, variation)
        headings.append(f"chosen {variation.key}" if replaced else variation.key)
        remarks += [f'"{heading}": replaced by what the sizing chooses' for heading in replaced]
    folder, name, report = _destination(table, out)
    has_commas = decimal_comma or schedule.delimiter == ";"
    job = Job(
        schedule.source,
        "member",
        table.size,
        style,
        [schedule.source, schedule.case.source],
        None if no_files or not (out or os.path.isfile(schedule.source)) else folder,
        Results(name, headings, has_commas, not table.sheet.is_plain_utf8),
        report,
        junit,
        remarks,
    )
    work: Callable[[Line], Outcome] = partial(_checked, schedule, style)
    if variations:
        work = partial(_sized, schedule, style, variations)
    return job.run(ordered_map(work, table.lines(), table.size, jobs))
