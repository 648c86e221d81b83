"""What a dotted key, such as load.0.value, stands for in a kind of case."""

from collections.abc import Iterator
from typing import Any

from stbl.case.base import Case
from stbl.case.fields import Both, Items, Nested, Quantity, WordOr
from stbl.case.lines import Path
from stbl.case.section_field import SectionField
from stbl.case.shapes import SHAPES
from stbl.case.tables import Field, Table


def is_index(name: str) -> bool:
    return name.isascii() and name.isdigit() and len(name) < 9


def _tables_of(field: Field[Any] | None) -> list[type[Table]]:
    if isinstance(field, SectionField):
        return list(SHAPES.values())
    return list(field.tables) if isinstance(field, Nested) else []


def field_at(root: type[Case], path: Path) -> Field[Any] | None:
    """None where there is no such key."""
    field: Field[Any] = Nested(root)
    for name in path:
        if isinstance(field, Items | Both):
            field = field.item
            if is_index(name):
                continue
        if field.has_any_keys:
            return Field()
        key = next(filter(None, (table.key_for(name) for table in _tables_of(field))), None)
        if key is None:
            return None
        field = key.field
    return field


def is_table(field: Field[Any]) -> bool:
    """Whether it is set only key by key."""
    field = field.item if isinstance(field, Items) else field
    return isinstance(field, Nested) and not field.may_be_text


def known_keys(table: type[Table]) -> Iterator[str]:
    """With 0 for the number of an entry in a list of tables."""
    for name, key in table.keys.items():
        inner = key.field.item if isinstance(key.field, Items) else key.field
        if isinstance(inner, Nested):
            keys = dict.fromkeys(rest for each in inner.tables for rest in known_keys(each))
            yield from (f"{name}{'.0' * (inner is not key.field)}.{rest}" for rest in keys)
        else:
            yield name


def are_rivals(root: type[Case], one: Path, two: Path) -> bool:
    """Whether setting one of the two keys would remove the other, or set it again under another spelling."""
    field: Field[Any] | None = Nested(root)
    for first, second in zip(one, two, strict=False):
        if is_index(first) or is_index(second):
            if first != second:
                return False
            continue
        field = field.item if isinstance(field, Items) else field
        keys = [(table, key, table.key_for(second)) for table in _tables_of(field) if (key := table.key_for(first))]
        if any(other and other.name in table.rivals_of(key.name) for table, key, other in keys):
            return True
        if first != second and not (keys and all(key is other for _, key, other in keys)):
            return False
        field = keys[0][1].field if keys else None
    return len(one) == len(two)


def quantity_at(case: Table, path: Path) -> Quantity | None:
    """The quantity that this key holds, if it holds one."""
    value: Any = case
    field: Field[Any] | None = None
    for name in path:
        if isinstance(value, tuple) and name.isdigit():
            value = value[min(int(name), len(value) - 1)] if value else None
        elif not name.isdigit():
            value = value[0] if isinstance(value, tuple) and value else value
            tables = [type(value)] if isinstance(value, Table) else _tables_of(field)
            key = next(filter(None, (table.key_for(name) for table in tables)), None)
            if key is None:
                return None
            field, value = key.field, value.values.get(key.name) if isinstance(value, Table) else None
    while isinstance(field, Items | Both | WordOr):
        field = field.quantity if isinstance(field, WordOr) else field.item
    return field if isinstance(field, Quantity) else None
