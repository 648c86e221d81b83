"""An arch from its case to its findings."""

from collections.abc import Iterator

from stbl.arch.analysis.statics import SlackMechanismError
from stbl.arch.case.arch_case import ArchCase
from stbl.arch.design.checks import rules_of
from stbl.arch.design.outcome import Outcome, solve
from stbl.arch.present import combinations, illustrations, results, verdict
from stbl.arch.present.outputs import ASSUMPTIONS, HEADLINE, groups
from stbl.case.base import Kind
from stbl.errors import SolverError
from stbl.result.findings import Finding, Request


def analyse(case: ArchCase, request: Request) -> Iterator[Finding]:
    rules = rules_of(case)
    findings: dict[str, list[Finding]] = {}
    worst: tuple[str, Outcome] | None = None
    for name, arch in case.loadings().items():
        try:
            outcome = solve(case, arch, rules, results.collapse_progress(name, request))
        except SlackMechanismError:
            findings[name] = list(verdict.slack_mechanism(arch))
            continue
        except SolverError as error:
            raise combinations.named(error, name) from None
        findings[name] = [*results.results(case, outcome, request), *verdict.verdict(case, outcome, request)]
        if worst is None or outcome.severity > worst[1].severity:
            worst = name, outcome

    yield from combinations.together(case, findings, worst and worst[0], request)
    if request.detailed and worst:
        yield from illustrations.illustrations(case, worst[1], request)


KIND = Kind("arch", "Arch", ArchCase, groups, ASSUMPTIONS, analyse, HEADLINE)
