"""The path of a pair under end shortening: assembly first, then on to its peak load and past it.

The shortening is prescribed, so the path passes a maximum of the load. Each step is guessed from the last two, and
is sized to change the load by a set part. A step that may hide a maximum, or cuts the corner at which steel yields,
is taken again, shorter.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from stbl.errors import SolverError
from stbl.mechanics.banded import Array
from stbl.mechanics.nonlinear_pair import NonlinearPair, State
from stbl.mechanics.pair import Pair
from stbl.mechanics.roots import crossing

# A maximum is real once the load has fallen this far below it; contact hopping between nodes makes smaller teeth.
REAL_DROP = 0.01
# Near the squash load every tooth is shallow, and those after the first depend on the mesh.
_SQUASHING, _LEAST_DROP = 0.95, 0.002
# A load that gains less than that while the shortening grows by this factor has reached a plateau.
_PLATEAU = 1.6
# The path ends here, as a part of the length, if no maximum comes first.
MOST_SHORTENING = 0.04
_MOST_STEPS = 1500

# The parts of the load by which a step aims to change it.
_ELASTIC_GAIN, _PLASTIC_GAIN = 0.25, 0.035
# A change of this part of the load does not matter, so no step need be shorter than one that gives it.
_NEGLIGIBLE = 0.002
# A step that gains under `_CORNER` of what the last slope promised has cut a corner, if that promise was this large.
_NOTICEABLE, _CORNER = 0.02, 0.6
# A dip matters only this near the highest load so far.
_NEAR_TOP = 0.97
_LENGTHEN, _SHORTEN = 1.7, 3.0
# A step that took so many iterations has jumped. Iterations allowed: usually, and when no shorter step is left.
_JUMPED, _PATIENCE, _LAST_RESORT = 8, 25, 600

# Assembly: the first stage stays under the inner beam's Euler load, and each later one adds this part.
_FIRST_STAGE, _STAGE_GROWTH, _LEAST_STAGE, _ASSEMBLY_PATIENCE = 0.7, 1.0, 1e-3, 60
_LEAST_ELEMENTS, _MOST_ELEMENTS, _SHARPNESS = 48.0, 400.0, 20.0


@dataclass(frozen=True)
class Peak:
    states: list[State]
    highest: State
    found: bool  # False when the load was still rising where the path ends
    failure: str | None


def mesh_for(pair: Pair, force: float, refinement: float = 1.0) -> Array:
    """Nodes for the waves that this compression can put into the inner beam: 20 elements to each, thinning to 8."""
    waves = max(math.sqrt(force / pair.euler_load), float(len(pair.bow))) if pair.gap else 1.0
    elements = min(max(_LEAST_ELEMENTS, min(20 * waves, 60 + 8 * waves)), _MOST_ELEMENTS)
    return pair.nodes(elements * refinement, _SHARPNESS * refinement, least=math.ceil(2 * refinement))


def assemble(model: NonlinearPair, before: State, misfit: tuple[float, float]) -> State:
    """Bring in a misfit with the ends free, gently enough for the waves to form one after another."""
    pair, (inner, outer) = model.pair, before.misfit
    inner_change, outer_change = misfit[0] - inner, misfit[1] - outer
    force = (inner_change - outer_change) / (1 / pair.inner.axial_stiffness + 1 / pair.outer.axial_stiffness)
    has_room_to_buckle = pair.gap > 0 and force > 0
    first = min(_FIRST_STAGE * pair.euler_load / force, 1.0) if has_room_to_buckle else 1.0
    done, stride, state = 0.0, first, before
    while done < 1:
        share = min(done + stride, 1.0)
        staged = inner + share * inner_change, outer + share * outer_change
        patience = _ASSEMBLY_PATIENCE if stride > _LEAST_STAGE else _LAST_RESORT
        if following := model.settle(state, None, staged, patience=patience):
            done, state, stride = share, following, max(first, _STAGE_GROWTH * share)
        elif stride > _LEAST_STAGE:
            stride /= _SHORTEN
        else:
            raise SolverError(f"no equilibrium was found beyond {done:.0%} of the prestress")
    return state


def _guess(states: Sequence[State], stride: float) -> Array | None:
    """Onward as the last step went, unless that was a jump, which says nothing about the next."""
    if len(states) < 2:
        return None
    before, last = states[-2:]
    taken = last.shortening - before.shortening
    jumped = last.load <= before.load * (1 - REAL_DROP) and last.iterations >= _JUMPED
    if taken <= 0 or jumped:
        return None
    return last.unknowns + (last.unknowns - before.unknowns) * min(stride / taken, 2.0)


def _is_too_long(states: Sequence[State], state: State, level: float) -> bool:
    if len(states) < 2:
        return False
    before, last = states[-2:]
    slope = (last.load - before.load) / (last.shortening - before.shortening)
    promised, gained = slope * (state.shortening - last.shortening), state.load - last.load
    may_hide_a_maximum = gained < 0 and promised > _NEGLIGIBLE * level and last.load > _NEAR_TOP * level
    cuts_a_corner = state.yielded and promised > _NOTICEABLE * level and gained < _CORNER * promised
    return may_hide_a_maximum or cuts_a_corner


def _growth(last: State, state: State, level: float) -> float:
    """The next stride over the last."""
    wanted = (_PLASTIC_GAIN if state.yielded else _ELASTIC_GAIN) * level
    gained = max(abs(state.load - last.load), 1e-12 * level)
    return min(wanted / gained, _LENGTHEN if state.iterations < _JUMPED else 1.0)


def follow(model: NonlinearPair, start: State, scale: float) -> Iterator[State]:
    """States under growing shortening. `scale` is an upper estimate of the loads to come."""
    pair, euler = model.pair, model.pair.euler_load
    flexibility = pair.length / pair.axial_stiffness
    # Until the path has shown its own loads, these stand in for them.
    least_level, likely_level = 0.1 * min(scale, euler), 0.3 * min(scale, 10 * euler)
    first_load = 0.1 * (scale if pair.tied else min(scale, 4 * euler))
    states, highest, stride = [start], max(start.load, 0.0), first_load * flexibility
    for _ in range(_MOST_STEPS):
        last = states[-1]
        if last.shortening - start.shortening >= MOST_SHORTENING * pair.length:
            return
        level = max(highest, least_level)
        finest = _NEGLIGIBLE * level * flexibility
        patience = _PATIENCE if stride > finest else _LAST_RESORT
        state = model.settle(last, last.shortening + stride, last.misfit, _guess(states, stride), patience)
        if state is None and stride <= finest:
            raise SolverError("no equilibrium was found at a larger shortening")
        if state is None or (stride > finest and _is_too_long(states, state, level)):
            stride /= _SHORTEN
            continue
        states, highest = [last, state], max(highest, state.load)
        yield state
        longest = 0.25 * (state.shortening - start.shortening) + 40 * finest
        stride = max(min(stride * _growth(last, state, max(level, likely_level)), longest), finest)
    raise SolverError(f"the path took more than {_MOST_STEPS} steps")


def state_where(model: NonlinearPair, states: Sequence[State], excess: Callable[[State], float]) -> State:
    """The state within the last step of `states` at which `excess` is about to turn positive."""
    before, after = states[-2:]
    best, stride = before, after.shortening - before.shortening

    def at(shortening: float) -> float:
        nonlocal best
        between = before.unknowns + (shortening - before.shortening) / stride * (after.unknowns - before.unknowns)
        guess = between if after.iterations < _JUMPED else None
        state = model.settle(before, shortening, before.misfit, guess, _LAST_RESORT)
        if state is None:
            raise SolverError("no equilibrium was found between two steps of the path")
        if (value := excess(state)) <= 0:
            best = state
        return value

    bracket = (before.shortening, excess(before)), (after.shortening, max(excess(after), 1e-12))
    crossing(at, *bracket, tolerance=2e-4 * stride)
    return best


def _has_dropped(pair: Pair, crest: float, state: State) -> bool:
    real = _LEAST_DROP if crest > _SQUASHING * pair.squash_load else REAL_DROP
    return state.load < (1 - real) * crest


def find_peak(model: NonlinearPair, start: State, scale: float, enough: float = math.inf) -> Peak:
    """The highest load up to the first real maximum, or plateau, after contact.

    A drop before contact does not end the search, since the wall may yet take over. Nor does an elastic snap,
    after which the member carries more. The search is given up when the load passes `enough`.
    """
    pair, states, failure, found = model.pair, [start], None, False
    crest = 0.0  # the highest load since the beams touched and yielded
    climbed = start  # the last state that gained noticeably
    bound = math.inf if pair.inner.hardening or pair.outer.hardening else pair.squash_load
    try:
        for state in follow(model, start, scale):
            states.append(state)
            if state.load > enough:
                break
            if state.load > (1 + _LEAST_DROP) * climbed.load or not (crest and state.yielded):
                climbed = state
            if crest or model.touches(state):
                crest = max(crest, state.load) if state.yielded else state.load
            is_level = state.shortening - start.shortening > _PLATEAU * (climbed.shortening - start.shortening)
            is_squashed = state.load > (1 - _LEAST_DROP) * bound
            if found := _has_dropped(pair, crest, state) or is_level or is_squashed:
                break
    except SolverError as error:
        failure = str(error)
    highest = max(states, key=lambda state: state.load)
    # A collapse that never reaches the wall has had its peak too, unless the wall might still add much.
    collapsed = states[-1].load < (1 - REAL_DROP) * highest.load
    if collapsed and (not failure or highest.load > _SQUASHING * bound):
        return Peak(states, highest, True, None)
    return Peak(states, highest, found, failure)
