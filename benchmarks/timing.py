"""Timing on a machine whose speed drifts."""

import statistics
import time
import tomllib
from collections.abc import Callable, Sequence
from pathlib import Path

CASES = Path(__file__).parents[1] / "cases"


def case_file(name: str) -> dict:
    return tomllib.loads((CASES / f"{name}.toml").read_text(encoding="utf-8"))


def medians(runs: Sequence[Callable[[], object]], rounds: int) -> list[float]:
    """Seconds for each. They take turns, so that drift touches all alike."""
    times: list[list[float]] = [[] for _ in runs]
    for _ in range(rounds):
        for run, taken in zip(runs, times, strict=True):
            start = time.perf_counter()
            run()
            taken.append(time.perf_counter() - start)
    return [statistics.median(taken) for taken in times]
