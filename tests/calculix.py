"""Running an exported deck in CalculiX."""

import re
import subprocess
import tempfile
from pathlib import Path


def _run(deck: str, suffix: str) -> str:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "job.inp").write_text(deck)
        log = subprocess.run(["ccx", "job"], cwd=folder, capture_output=True, text=True).stdout
        errors = [line for line in log.splitlines() if "*ERROR" in line and "increment" not in line]
        if errors:
            raise ArithmeticError(errors[0])
        return Path(folder, f"job.{suffix}").read_text()


def buckling_factors(deck: str) -> list[float]:
    """The positive ones, from the lowest, read as the deck's own heading says."""
    scale = float(re.search(r"Multiply the factors in \S+ by (\S+)", deck)[1])
    factors = (scale * float(text) for text in re.findall(r"^\s+\d+\s+(\S+)\s*$", _run(deck, "dat"), re.MULTILINE))
    return sorted(factor for factor in factors if factor > 0)


def peak_factor(deck: str) -> float:
    """The time of the last increment that converged."""
    rows = [line.split() for line in _run(deck, "sta").splitlines()[2:]]
    return max(float(row[4]) for row in rows if not row[2].endswith("U"))
