"""What every [check] table has: the code, and the engineer's partial factor."""

import re
from collections.abc import Iterable, Iterator
from typing import Any, Self

from stbl.case.fields import Quantity, Text, Word
from stbl.case.tables import Fault, Key, Place, Rule, Table, optional
from stbl.codes import DEFAULT_CODE, FOLDERS, code_named
from stbl.codes.en1993.buckling import IMPERFECTION
from stbl.codes.interface import Code
from stbl.errors import InvalidValueError
from stbl.units.text import listed, plain, quoted

CURVE = Word(*IMPERFECTION)
_SHORT_NAMES = {
    "EN 1993-1-1": r"EN1993(11)?(2005)?|EC3|EUROCODE3?",
    "GB 50017": r"GB(50017(2017)?)?",
    "AISC 360": r"(ANSI)?AISC(360(16|2016)?)?",
}


class _Name(Text):
    """One of some names, whatever its letter case and punctuation."""

    def __init__(self, *names: str) -> None:
        self.names = names

    def read(self, raw: object, place: Place) -> str:
        tight = re.sub(r"[\W_]", "", plain(super().read(raw, place)).upper())
        for name in self.names:
            if re.fullmatch(_SHORT_NAMES.get(name, re.sub(r"\W", "", name)), tight):
                return name
        raise InvalidValueError(f"{quoted(raw)} is not known here; write {listed(map(quoted, self.names))}")

    def schema(self) -> dict[str, Any]:
        return {"enum": list(self.names)}


class CheckTable(Table):
    code = Key(_Name(*FOLDERS), "The design code", DEFAULT_CODE)
    method = optional(_Name("LRFD", "ASD"), 'With AISC 360; default "LRFD"')
    gamma_m = Key(
        Quantity(least=1, most=10, cure="it divides the resistance, like 1.1"),
        "Partial factor; under GB 50017 and AISC 360 it comes on top of the code's own",
        1.0,
        "γ_M",
    )

    @property
    def rules_of_design(self) -> Code:
        code = code_named(self.code)
        return code(self.gamma_m, self.method or next(iter(code.methods), None))

    def rules(self) -> Iterable[Rule]:
        return (self._belongs_to_the_code,)

    def _belongs_to_the_code(self) -> Iterator[Fault]:
        code = code_named(self.code)
        if self.method and not code.methods:
            yield "method", f'belongs to AISC 360, and the code is {self.code}; add code = "AISC 360", or remove it'
        offered = {"curve": code.curves, "curve_in_plane": code.curves, "curve_lt": code.torsional_curves}
        for key, curves in offered.items():
            if (curve := self.values.get(key)) and curve not in curves:
                cure = f"write {listed(map(quoted, curves))}" if curves else "remove this key"
                yield key, f"{self.code} has no such curve; {cure}"

    def completed(self) -> Self:
        return self.replace(method=self.rules_of_design.method)
