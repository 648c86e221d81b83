"""A case before it is typed: its tables as written, where each key came from, and the overrides."""

import os
import stat
import sys
from collections.abc import Mapping
from typing import Any, NamedTuple

from stbl.case import syntax
from stbl.case.decoding import decode, guessed_encoding
from stbl.case.limits import MOST_BYTES, MOST_NESTING
from stbl.case.lines import Path, key_lines, line_of
from stbl.errors import CaseError, InvalidValueError, Mistake
from stbl.result.parts import Notice
from stbl.units.text import fold

STANDARD_INPUT = "-"


class Document(NamedTuple):
    source: str
    tables: dict[str, Any]
    text: str = ""
    parsed_text: str = ""  # the same lines, mended where they would not parse
    mistakes: tuple[Mistake, ...] = ()
    overrides: tuple[tuple[str, Path, str], ...] = ()  # (option, key, value as typed)
    warnings: tuple[Notice, ...] = ()

    def locate(self, found: list[tuple[Path, str]]) -> list[Mistake]:
        lines = key_lines(self.parsed_text) if found else {}
        mistakes = list(self.mistakes)
        for path, message in found:
            folded = tuple(map(fold, path))
            options = [o for o, key, _ in self.overrides if path and folded[: len(key)] == key[: len(folded)]]
            line = None if options else line_of(lines, path)
            mistakes.append(Mistake(".".join(path), message, line, options[-1] if options else None))
        return sorted(dict.fromkeys(mistakes), key=lambda mistake: mistake.line or sys.maxsize)


def from_bytes(source: str, data: bytes) -> Document:
    try:
        if len(data) > MOST_BYTES:
            raise InvalidValueError(f"too large: the limit is {MOST_BYTES:,} bytes; is this the right file?")
        text, guess = decode(data)
    except InvalidValueError as error:
        raise CaseError(source, [Mistake("", str(error))]) from None
    tables, parsed_text, mistakes = syntax.parse(text)
    if tables is None:
        raise CaseError(source, mistakes)
    warnings = (guessed_encoding(guess),) if guess else ()
    return Document(source, tables, text, parsed_text, tuple(mistakes), warnings=warnings)


def from_path(path: str) -> Document:
    try:
        if stat.S_ISDIR(os.stat(path).st_mode):
            raise CaseError(path, [Mistake("", "is a folder; name a case file, or run `stbl check` on the folder")])
        with open(path, "rb") as file:
            return from_bytes(path, file.read(MOST_BYTES + 1))
    except OSError as error:
        # Notepad adds .txt, and Explorer hides it.
        cure = f"did you mean {path}.txt?" if os.path.exists(f"{path}.txt") else "check the name and the permissions"
        raise CaseError(path, [Mistake("", f"cannot be read ({error.strerror}); {cure}")]) from None


def from_argument(argument: str) -> Document:
    if argument == STANDARD_INPUT:
        return from_bytes("<stdin>", sys.stdin.buffer.read(MOST_BYTES + 1))
    return from_path(argument)


def from_mapping(tables: Mapping[str, Any]) -> Document:
    def copied(value: Any, depth: int) -> Any:
        if depth > MOST_NESTING:
            raise CaseError("<mapping>", [Mistake("", f"nested more than {MOST_NESTING} deep, the limit")])
        if isinstance(value, Mapping):
            return {str(key): copied(item, depth + 1) for key, item in value.items() if item is not None}
        value = value.tolist() if hasattr(value, "tolist") else value  # numpy's arrays and numbers
        return [copied(item, depth + 1) for item in value] if isinstance(value, list | tuple) else value

    return Document("<mapping>", copied(tables, 0))
