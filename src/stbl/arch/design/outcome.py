"""One loading of an arch, from its statics to its checks."""

from collections.abc import Callable
from typing import NamedTuple

from stbl.arch.analysis.elastic import Elastic
from stbl.arch.analysis.in_plane import in_plane
from stbl.arch.analysis.lateral import lowest_mode
from stbl.arch.analysis.published import Published, closed_forms
from stbl.arch.analysis.space.buckling import plate_modes
from stbl.arch.analysis.statics import first_order
from stbl.arch.case.arch_case import ArchCase
from stbl.arch.design.checks import Collapsed, Design, Strength, check_arch, run_to_collapse, strength
from stbl.arch.design.resistance import Rules
from stbl.arch.model import Arch
from stbl.result.parts import governing


class Outcome(NamedTuple):
    elastic: Elastic
    published: Published | None
    strength: Strength | None
    collapsed: Collapsed | None
    design: Design

    @property
    def severity(self) -> tuple[bool, float]:
        """Highest for the worst. Without checks, the lowest buckling factor is the worst."""
        if check := governing(self.design.checks):
            return not check.passed, float("inf") if check.utilisation is None else check.utilisation
        return False, -(float("inf") if self.elastic.lowest is None else self.elastic.lowest)


def solve(case: ArchCase, arch: Arch, rules: Rules | None, progress: Callable[[int, int, float], None]) -> Outcome:
    first = first_order(arch)
    beam = lowest_mode(first)
    elastic = Elastic(first, beam, plate_modes(first, beam), in_plane(first, case.analysis.path or bool(case.check)))
    found = strength(case, elastic, rules)
    collapsed = run_to_collapse(case, elastic, found, progress) if found and case.collapses else None
    return Outcome(elastic, closed_forms(first.arch), found, collapsed, check_arch(case, elastic, found, collapsed))
