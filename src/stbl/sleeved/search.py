"""The worst bows of core and sleeve that the code admits.

A candidate is (a1, a2, a3, s). The core is bowed by Σ an·en·sin(nπx/L) with |a| ≤ 1, where en is the code's amplitude
for that wave alone, and the sleeve by s times its own amplitude, with |s| ≤ 1. Those amplitudes stand for residual
stress too, so they must not stress the member as it is put together: the core's bow is drawn toward the sleeve's
until it fits in the gap. Bows within the tolerance of straightness are real, and are also tried forced in.

Contact makes the resistance jump with the shape, and a smaller bow can be worse. So the search starts from seeds all
over this set, and walks downhill from the best of them, by a compass search whose step halves.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import product
from typing import NamedTuple

import numpy as np

from stbl.columns.design import Resistance
from stbl.columns.imperfections import STRAIGHTNESS, WAVES, Rules, inner_amplitudes, joint_amplitude
from stbl.mechanics.pair import Pair
from stbl.sleeved.rough import FirstYields, Peaks

Candidate = tuple[float, ...]
Measure = Callable[[Pair, float], float]

# A seed that carries this multiple of the worst so far is not followed further.
_HOPELESS = 1.12
_NUDGE = 0.02  # of the first wave, which decides the side that a core with only higher waves goes to
_SMALL = 0.05  # of the code's amplitude: a core that is nearly straight
_FIT_PLACES = 65
_SLIGHT = 0.15  # of the sleeve's amplitude, against which a core can still go the other way
_CLIFF = 1.005  # a neighbour that carries this multiple is not followed further, and may lie over an edge
_GAIN = 0.999  # a move must lower the resistance to this part

# The largest first wave, and the largest second one either way, each in a sleeve that is fully bowed.
SINGLE_WAVES = (1.0, 0.0, 0.0, 1.0), (0.0, 1.0, 0.0, 1.0), (0.0, -1.0, 0.0, 1.0)


class Effort(NamedTuple):
    starts: int  # the best seeds that are walked from
    steps: tuple[float, ...]
    last_steps: tuple[float, ...] = ()  # of a last walk from the worst, which follows edges too
    scattered: int = 0  # further seeds, at random


USUAL, AT_THE_PEAK = Effort(6, (0.5, 0.25), (0.25, 0.12, 0.06)), Effort(1, (0.5,))


def mirrored(pair: Pair) -> Pair:
    """Seen from its other end."""
    bow = tuple(size if n % 2 else 0.0 - size for n, size in enumerate(pair.bow, 1))
    return replace(pair, bow=bow, overhang=pair.overhang[::-1], springs=pair.springs[::-1])


class Bows:
    """The members that the code admits."""

    def __init__(self, pair: Pair, rules: Rules) -> None:
        self.pair, self._core = pair, np.array(inner_amplitudes(pair, rules))
        joint, real = joint_amplitude(pair, rules), rules.plastic_bow * pair.length
        # The joint amplitude is large in a stiff sleeve. It applies in full only as the gap closes.
        self._sleeve = max(min(joint, real), joint - pair.gap)
        start, end = pair.span
        shares = np.linspace(0.0, 1.0, _FIT_PLACES)[:, None]
        waves = np.sin((start + shares * (end - start)) * np.arange(1, WAVES + 1) * math.pi / pair.length)
        self._from_chord = waves - (1 - shares) * waves[0] - shares * waves[-1]

    def _fitting_share(self, apart: np.ndarray) -> float:
        return min(self.pair.gap / max(float(np.abs(self._from_chord @ apart).max()), 1e-300), 1.0)

    def member(self, candidate: Candidate) -> Pair:
        shared = np.zeros(WAVES)
        shared[0] = candidate[WAVES] * self._sleeve
        apart = self._core * candidate[:WAVES] - shared
        bow = shared + self._fitting_share(apart) * apart
        return replace(self.pair, bow=tuple(bow.tolist()), outer_bow=float(shared[0]))

    def real_members(self) -> Iterator[Pair]:
        size = STRAIGHTNESS * self.pair.length
        for waves, sleeve in product(((1, 0), (1, 1 / 4), (1, -1 / 4), (0, 1 / 4)), (size, -size)):
            bow = size * np.array((*waves, 0.0))
            if self._fitting_share(bow - (sleeve, 0, 0)) < 1 and (waves[0] or sleeve > 0):
                yield replace(self.pair, bow=tuple(bow.tolist()), outer_bow=sleeve)
        for second in (size, -size):  # the default bow, so that stating it is never the stricter choice
            if self._fitting_share(np.array((size, second, 0.0))) == 1:
                yield replace(self.pair, bow=(size, second, 0.0), outer_bow=0.0)


def _admitted(candidate: Candidate) -> Candidate:
    size = max(math.hypot(*candidate[:WAVES]), 1.0)
    return *(round(share / size, 6) for share in candidate[:WAVES]), min(max(candidate[WAVES], -1.0), 1.0)


def _seeds(pair: Pair, few: bool) -> list[Candidate]:
    """Turning every bow over changes nothing, so the sleeve's is positive. Symmetry spares the mirror images."""
    is_symmetric = pair.overhang[0] == pair.overhang[1] and pair.springs[0] == pair.springs[1]
    directions = [d for d in product((1.0, 0.0, -1.0), repeat=WAVES) if any(d) and not (is_symmetric and d[1] < 0)]
    if few:
        directions = [d for d in directions if (d[0] > 0 and not (d[1] and d[2])) or d in ((0, 1, 0), (-1, 0, 0))]
    small = [tuple(_SMALL * share for share in d) for d in directions if d[0] > 0 and not (d[2] and (few or d[1]))]
    higher = [] if few else [d[1:] for d in directions if not d[0]]
    nudged = [(first, *d, sleeve) for d in higher for first, sleeve in ((_NUDGE, 1.0), (-_NUDGE, 1.0), (_NUDGE, 0.0))]
    seeds = [(*d, 1.0) for d in (*directions, *small) if few or d[0]] + [(*d, 0.0) for d in small]
    seeds += [] if few else [(*d, _SLIGHT) for d in directions if d[0] < 0]
    seeds += [] if few else [(first / 2, *d, 1.0) for first, *d in directions if first > 0 and sum(map(abs, d)) == 1]
    return list(map(_admitted, seeds + nudged))


def _scattered(count: int) -> Iterator[Candidate]:
    random = np.random.default_rng(0)
    for _ in range(count):
        direction = random.normal(size=WAVES)
        size, sleeve = (
            random.choice([1, 1, random.uniform(), random.uniform() ** 3]),
            random.choice([1, random.uniform()]),
        )
        yield _admitted((*(size * direction / np.linalg.norm(direction)).tolist(), float(sleeve)))


class _Search:
    """A member is followed only as far as matters, and counts as infinitely strong if it has not failed by then."""

    def __init__(self, bows: Bows, measure: Measure, enough: float) -> None:
        self.bows, self._measure = bows, measure
        self._members, self._known = dict[Candidate, Pair](), dict[Pair, tuple[float, float]]()
        self.worst = Resistance(enough, bows.member(SINGLE_WAVES[0]))

    def load(self, pair: Pair, enough: float | None = None) -> float:
        enough = _HOPELESS * self.worst.load if enough is None else enough
        load, followed_to = self._known.get(pair, (0.0, 0.0))
        if followed_to <= load < enough:
            load, followed_to = self._known[pair] = self._measure(pair, enough), enough
            self.worst = Resistance(load, pair) if load < self.worst.load else self.worst
        return load if load < followed_to else math.inf

    def of(self, candidate: Candidate, enough: float | None = None) -> float:
        if candidate not in self._members:
            self._members[candidate] = self.bows.member(candidate)
        return self.load(self._members[candidate], enough)

    @property
    def lowest(self) -> Candidate:
        return min(self._members, key=lambda candidate: self.of(candidate, 0.0))

    def _better(self, here: Candidate, step: float, follows_cliffs: bool) -> Candidate | None:
        load = self.of(here, math.inf)

        def first_lower(moves: Iterable[Candidate]) -> Candidate | None:
            return next((move for move in moves if self.of(move, _CLIFF * load) < _GAIN * load), None)

        # The worst bows often lie along an edge, beyond which the core goes to the other wall.
        over = (move for move in _moves(here, step) if follows_cliffs and self.of(move, 0.0) >= _CLIFF * load)
        return first_lower(_moves(here, step)) or first_lower(back for move in over for back in _moves(move, step))

    def walk(self, here: Candidate, steps: tuple[float, ...], follows_cliffs: bool) -> None:
        for step in steps:
            while better := self._better(here, step, follows_cliffs):
                here = better


def _moves(here: Candidate, step: float) -> Iterator[Candidate]:
    size = max(math.hypot(*here[:WAVES]), _SMALL)
    for axis, sign in product(range(WAVES + 1), (1, -1)):
        reach = sign * step * (size if axis < WAVES else 1.0)
        yield _admitted(tuple(share + reach * (index == axis) for index, share in enumerate(here)))


def worst_bows(
    pair: Pair, ceiling: float, rules: Rules, effort: Effort | None = None, unless: float = math.inf
) -> Resistance:
    """On a rough mesh. The search is left if a few seeds all carry more than `unless`, which it then returns."""
    if (pair.springs[0], pair.overhang[0]) < (pair.springs[1], pair.overhang[1]):  # the same answer from either end
        found = worst_bows(mirrored(pair), ceiling, rules, effort, unless)
        return found._replace(pair=mirrored(found.pair))
    effort = effort or (AT_THE_PEAK if rules.at_peak else USUAL)
    search = _Search(Bows(pair, rules), (Peaks if rules.at_peak else FirstYields)(pair, ceiling), unless)
    if min(map(search.of, _seeds(pair, few=True))) >= unless:
        return search.worst
    seeds = sorted((*_seeds(pair, few=effort is AT_THE_PEAK), *_scattered(effort.scattered)), key=search.of)
    for member in search.bows.real_members():
        search.load(member)
    for seed in seeds[: effort.starts]:
        if search.of(seed) < _HOPELESS * search.worst.load:
            search.walk(seed, effort.steps, False)
    search.walk(search.lowest, effort.last_steps, True)
    return search.worst
