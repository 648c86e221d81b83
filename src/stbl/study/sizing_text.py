"""A sizing in words, as a table and as JSON."""

import shlex
from typing import Any

from stbl.case.overrides import typed
from stbl.errors import NO_ANSWER
from stbl.output.wording import Block, Row, one_line
from stbl.study.grid import Grid
from stbl.study.size import SCAN, Sizing, Trial
from stbl.units.numbers import significant
from stbl.units.system import Units

_MOST_ROWS = 30


def _named(grid: Grid, trial: Trial) -> str:
    return one_line(", ".join(f"{v.key} = {text}" for v, text in zip(grid.variations, trial.values, strict=True)))


def as_options(grid: Grid, trial: Trial) -> str:
    return one_line(
        " ".join(f"--set {v.key}={shlex.quote(text)}" for v, text in zip(grid.variations, trial.values, strict=True))
    )


def sentences(grid: Grid, sizing: Sizing) -> list[str]:
    """The first is the answer."""
    chosen, runner_up, continuous = sizing.chosen, sizing.runner_up, sizing.is_continuous
    if chosen is None:
        said = ["nothing that was tried passes."]
    elif not continuous:
        said = [
            f"the lightest that passes is {_named(grid, chosen)}, "
            f"at {significant(chosen.mass or 0.0)} kg: {chosen.verdict}."
        ]
    elif runner_up:
        said = [f"the limit is {_named(grid, chosen)}: {chosen.verdict}."]
    else:
        said = [f"the whole interval passes. The more used end is {_named(grid, chosen)}: {chosen.verdict}."]
    if runner_up:
        role = "Closest" if chosen is None else "Just beyond" if continuous else "Runner-up"
        outcome = "fails" if runner_up.status == "fail" else "has no result"
        said.append(f"{role}: {_named(grid, runner_up)} {outcome}: {runner_up.verdict.rstrip('.')}.")
    if continuous:
        ranges = " and ".join(f"from {low.values[0]} to {high.values[0]}" for low, high in sizing.ranges)
        said.append(
            f"{f'It passes {ranges}. ' * bool(ranges)}The scan has {SCAN} values, and can miss a narrower stretch."
        )
    if unknown := sum(trial.exit_code == NO_ANSWER for trial in sizing.trials):
        said.append(f"{unknown} of the trials reached no answer, and count as not passing.")
    return said


def candidates(sizing: Sizing) -> Block:
    """Lightest first; of many, those around the choice."""
    middle = sizing.trials.index(sizing.chosen) if sizing.chosen else 0
    first = max(middle - _MOST_ROWS // 2, 0)
    shown = sizing.trials[first : first + _MOST_ROWS]
    rows = [
        Row(
            one_line(", ".join(trial.values)),
            "",
            (
                f"{significant(trial.mass)} kg" if trial.mass else "-",
                trial.governing or "-",
                f"{significant(trial.utilisation) if trial.utilisation else '-'} {'ok' if trial.passed else 'FAIL'}",
            ),
        )
        for trial in shown
    ]
    notes = [f"{one_line(', '.join(trial.values))}: {trial.verdict}" for trial in shown if trial.status == "error"]
    hidden = len(sizing.trials) - len(shown)
    return Block(
        "Candidates",
        "",
        ("Mass", "Governing", "Utilisation"),
        rows,
        notes + [f"{hidden} more: see --json."] * bool(hidden),
    )


def record(grid: Grid, sizing: Sizing, units: Units) -> dict[str, Any]:
    """The values of a continuous key are given as numbers in N and mm."""
    dimension = grid.variations[0].dimension if sizing.is_continuous else None

    def value(text: str) -> float | str:
        return units.read(typed(text), dimension).value if dimension else text

    def entry(trial: Trial | None) -> dict[str, Any] | None:
        return trial and {
            "values": {v.key: value(text) for v, text in zip(grid.variations, trial.values, strict=True)},
            "status": trial.status,
            "mass": trial.mass,
            "utilisation": trial.utilisation,
            "governing": trial.governing,
            "reason": trial.verdict,
        }

    limited = sizing.ranges and sizing.runner_up
    return {
        "chosen": entry(sizing.chosen),
        "runner_up": entry(sizing.runner_up),
        "limit": value(sizing.chosen.values[0]) if sizing.chosen and limited else None,
        "ranges": [[value(end.values[0]) for end in ends] for ends in sizing.ranges],
        "candidates": list(map(entry, sizing.trials)),
    }
