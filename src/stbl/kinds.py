"""The kinds of member. A new kind is one folder, with a `kind.py` and a `template.toml`, and one line here."""

from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from stbl.case.base import Kind


class Entry(NamedTuple):
    summary: str
    tables: tuple[str, ...]  # that only this kind has
    exports: bool = False  # whether it has a model for other programs


KINDS = {
    "sleeved": Entry("Solve sleeved columns: a core inside a loose sleeve.", ("core", "sleeve")),
    "scolumn": Entry("Solve S-columns: a bar and a tube, prestressed.", ("bar", "tube", "column")),
    "arch": Entry("Solve arches and straight members, in and out of their plane.", ("arch",), True),
}


def load_kind(name: str) -> "Kind":
    """Imported only when wanted, because a shell loop pays for start-up on every case."""
    return import_module(f"stbl.{name}.kind").KIND
