"""The sections between two of one shape, each of whose dimensions varies linearly."""

from typing import Any

from stbl.sections.model import Section


def _pattern(dimensions: Any) -> Any:
    if isinstance(dimensions, tuple):
        return tuple(map(_pattern, dimensions))
    return "number" if isinstance(dimensions, int | float) and not isinstance(dimensions, bool) else dimensions


def are_alike(one: Section, two: Section) -> bool:
    """Whether the same dimensions describe both."""
    if not (one.recipe and two.recipe and one.form == two.form and len(one.plates) == len(two.plates)):
        return False
    return one.recipe.make is two.recipe.make and _pattern(one.recipe.dimensions) == _pattern(two.recipe.dimensions)


def _blend(one: Any, two: Any, share: float) -> Any:
    if isinstance(one, tuple):
        return tuple(_blend(first, second, share) for first, second in zip(one, two, strict=True))
    return one if one == two else one + share * (two - one)


def between(one: Section, two: Section, share: float) -> Section:
    assert one.recipe and two.recipe
    return one.recipe.make(one.name, *_blend(one.recipe.dimensions, two.recipe.dimensions, share))
