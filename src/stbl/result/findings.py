"""What a kind of member yields as it presents its analyses, and all of that gathered.

Nothing reads a finding back. When a solver gives up, those yielded so far are kept, and with them the curves.
"""

import math
from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple, TypeVar

from stbl.result.figures import Figure, Scene
from stbl.result.parts import Check, Curve, Formula, NotChecked, Notice, Value
from stbl.units.dimensions import Dimension
from stbl.units.system import Units

T = TypeVar("T")


def _silent(text: str) -> None:
    """The progress of a run that nobody watches."""


class Request(NamedTuple):
    """What is wanted of a run."""

    units: Units = Units()
    detailed: bool = False  # curves, figures and formulas
    pictures: bool = False  # in three dimensions
    exports: bool = False  # for other programs
    progress: Callable[[str], None] = _silent

    def say(self, value: float, dimension: Dimension) -> str:
        return self.units.format(value, dimension)


class Values(NamedTuple):
    prefix: str
    values: Mapping[str, Value]


class Answer(NamedTuple):
    """One of the sentences that stand first."""

    text: str


class Note(NamedTuple):
    """Why a group of values is missing, or how to read it."""

    start: str  # of their keys
    text: str


class Basis(NamedTuple):
    """The rules behind the verdict."""

    code: str
    factors: tuple[tuple[str, float], ...]  # the partial factors, by symbol
    extension: str = ""  # which of the code's rules are carried beyond its scope


class Export(NamedTuple):
    name: str
    content: bytes


class Combination(NamedTuple):
    name: str
    values: Mapping[str, Value]
    checks: tuple[Check, ...]
    governs: bool


class Extreme(NamedTuple):
    """The envelope of one result over the combinations."""

    key: str
    least: float
    least_in: str
    most: float
    most_in: str


Finding = (Values | Answer | Note | Basis | Notice | Check | NotChecked | Curve | Figure | Scene | Formula | Export) | (
    Combination | Extreme
)


def of_type(findings: Iterable[Finding], kind: type[T]) -> tuple[T, ...]:
    return tuple(finding for finding in findings if isinstance(finding, kind))


def values_of(findings: Iterable[Finding]) -> dict[str, Value]:
    """By their full keys, as plain numbers."""
    return {
        f"{prefix}.{key}" if prefix else key: float(value) + 0.0 if isinstance(value, float) else value
        for prefix, values in of_type(findings, Values)
        for key, value in values.items()
    }


def finite(value: float | None) -> float | None:
    return value if value is not None and math.isfinite(value) else None
