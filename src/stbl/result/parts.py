"""The pieces of a result. Numbers are in N, mm, MPa and degrees."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from stbl.codes.working import Formula as Formula
from stbl.units.dimensions import NUMBER, Dimension

Value = float | int | str | None


class Output(NamedTuple):
    """What one key of `results` means. Without a dimension it is a word."""

    key: str
    label: str
    symbol: str = ""
    dimension: Dimension | None = None
    is_trailing: bool = False  # its column in a sweep comes last, so that those of format 1 keep their places


def trailing(*outputs: Output) -> tuple[Output, ...]:
    return tuple(output._replace(is_trailing=True) for output in outputs)


class Twin(NamedTuple):
    """Marks a group that repeats other keys under a prefix, to be shown beside them."""

    prefix: str
    heading: str
    other_heading: str


class Group(NamedTuple):
    title: str
    method: str
    outputs: tuple[Output, ...]
    twin: Twin | None = None


class Input(NamedTuple):
    key: str
    symbol: str
    text: str
    is_default: bool


class Notice(NamedTuple):
    code: str
    message: str


class NotChecked(NamedTuple):
    """What a verdict does not cover."""

    name: str
    message: str


class Check(NamedTuple):
    """A check whose demand or capacity is not known fails."""

    name: str
    demand: float | None
    capacity: float | None
    dimension: Dimension = NUMBER
    reason: str = ""
    is_stability: bool = False  # at a stability limit, reaching the capacity is already failure
    is_unbounded: bool = False  # the capacity is known to have no limit
    working: tuple[Formula, ...] = ()

    @property
    def utilisation(self) -> float | None:
        if self.is_unbounded:
            return 0.0
        return self.demand / self.capacity if self.demand is not None and self.capacity else None

    @property
    def passed(self) -> bool:
        used = self.utilisation
        return used is not None and (0 <= used < 1 or (used == 1 and not self.is_stability))


class Expectation(NamedTuple):
    key: str
    expected: Value
    tolerance: float = 0.0  # absolute
    dimension: Dimension | None = None
    actual: Value = None

    @property
    def passed(self) -> bool:
        if isinstance(self.expected, int | float) and isinstance(self.actual, int | float):
            return abs(self.actual - self.expected) <= self.tolerance
        return self.actual == self.expected

    @property
    def difference(self) -> float | None:
        """Relative to the expected value."""
        if isinstance(self.expected, int | float) and isinstance(self.actual, int | float) and self.expected:
            return self.actual / self.expected - 1
        return None


class Column(NamedTuple):
    """None or NaN is a value that does not exist."""

    name: str
    dimension: Dimension | None
    values: Any  # a list or an array


class Curve(NamedTuple):
    name: str
    columns: Sequence[Column]

    def __call__(self, name: str) -> Column:
        return next(column for column in self.columns if column.name == name)


def governing(checks: Sequence[Check]) -> Check | None:
    """The most used of the checks; among failures, one with a known utilisation says the most."""
    return max(checks, key=lambda check: (not check.passed, round(check.utilisation or 0.0, 9)), default=None)
