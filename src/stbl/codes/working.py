"""The steps of a calculation, kept so that a report can show them as a hand calculation does."""

from collections.abc import Mapping
from typing import NamedTuple

from stbl.units.dimensions import NUMBER, Dimension


class Formula(NamedTuple):
    """`expression` names each of its `terms` in braces, so that it can be shown with symbols and with numbers.

    In a symbol, what follows an underscore is the subscript.
    """

    label: str
    symbol: str
    expression: str  # empty for a value that is looked up, or comes from an analysis
    terms: Mapping[str, float]
    value: float
    dimension: Dimension | None  # None for an intermediate value in powers of N and mm
    source: str


class Sheet:
    """Each step may use the symbols of those before it."""

    def __init__(self, source: str, terms: Mapping[str, float] | None = None) -> None:
        self.source, self._terms, self._steps = source, dict(terms or {}), list[Formula]()

    def given(self, terms: Mapping[str, float]) -> None:
        self._terms = {**self._terms, **terms}

    def step(
        self, label: str, equation: str, value: float, clause: str = "", dimension: Dimension | None = NUMBER
    ) -> float:
        """`equation` is "symbol = expression", or a symbol alone. A clause that starts with a capital is whole."""
        symbol, _, expression = equation.partition(" = ")
        is_whole = clause[:2].isalpha() and clause[0].isupper()
        source = clause if is_whole else f"{self.source}, {clause}" if clause else ""
        self._steps.append(Formula(label, symbol, expression, self._terms, value, dimension, source))
        self.given({symbol: value})
        return value

    @property
    def steps(self) -> tuple[Formula, ...]:
        return tuple(self._steps)
