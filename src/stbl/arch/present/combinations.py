"""The findings of all the combinations as one: those of the worst, each one's own, and the envelope."""

from collections.abc import Iterator, Mapping

from stbl.arch.case.arch_case import ArchCase
from stbl.arch.present.outputs import support_groups
from stbl.errors import SolverError
from stbl.result.findings import Answer, Combination, Extreme, Finding, Request, of_type, values_of
from stbl.result.parts import Check, Column, Curve, NotChecked, Notice


def named(error: SolverError, combination: str) -> SolverError:
    return SolverError(f'in the combination "{combination}", {error}') if combination else error


def _envelope(case: ArchCase, combinations: list[Combination]) -> Iterator[Extreme]:
    for key in ("forces.tie", *(output.key for group in support_groups(case) for output in group.outputs)):
        known = [(value, each.name) for each in combinations if isinstance(value := each.values.get(key), float)]
        if known:
            yield Extreme(key, *min(known, key=lambda pair: pair[0]), *max(known, key=lambda pair: pair[0]))


def together(
    case: ArchCase, findings: Mapping[str, list[Finding]], worst: str | None, request: Request
) -> Iterator[Finding]:
    """`worst` is the worst of those that could be analysed. One that could not is worse still."""
    mechanisms = (name for name, own in findings.items() if "forces.moment" not in values_of(own))
    worst = next(mechanisms, worst or "")
    if worst:
        yield Answer(f'Of {len(findings)} combination{"s" * (len(findings) > 1)}, the worst is "{worst}".')
    yield from findings[worst]
    if not worst:
        return
    combinations = [
        Combination(name, values_of(own), of_type(own, Check), name == worst) for name, own in findings.items()
    ]
    yield from combinations
    yield from _envelope(case, combinations)
    said = {notice.code for notice in of_type(findings[worst], Notice)}
    for name, own in findings.items():
        yield from of_type(own, NotChecked)
        for notice in (notice for notice in of_type(own, Notice) if notice.code not in said):
            said.add(notice.code)
            yield notice._replace(message=f'In "{name}": {notice.message}')
    if request.detailed:
        outputs = [output for group in support_groups(case) for output in group.outputs]
        columns = [Column(each.key, each.dimension, [c.values.get(each.key) for c in combinations]) for each in outputs]
        yield Curve("reactions", [Column("combination", None, list(findings)), *columns])
