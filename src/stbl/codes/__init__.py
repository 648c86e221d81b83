"""Design codes, one folder each and one pure function to a clause. Stresses are in MPa and lengths in mm."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from stbl.codes.interface import Code

# A further code is one folder, whose `code.py` has a subclass of `Code` as CODE, and one line here.
FOLDERS = {"EN 1993-1-1": "en1993", "GB 50017": "gb50017", "AISC 360": "aisc360"}
DEFAULT_CODE = "EN 1993-1-1"


def code_named(name: str) -> "type[Code]":
    return import_module(f"stbl.codes.{FOLDERS[name]}.code").CODE
