"""What the analyses of both columns return."""

from typing import NamedTuple

from stbl.mechanics.nonlinear_pair import NonlinearPair
from stbl.mechanics.profile import Profile
from stbl.mechanics.shortening_path import Peak, state_where


class FirstYield(NamedTuple):
    load: float
    part: str
    position: float


class Run(NamedTuple):
    """A path under end shortening, which is counted from its first state."""

    model: NonlinearPair
    path: Peak
    other_peak: float | None = None  # on another mesh, where the two disagree

    @property
    def datum(self) -> float:
        return self.path.states[0].shortening

    @property
    def highest(self) -> float:
        return self.path.highest.load

    @property
    def resistance(self) -> float:
        """How far hardening carries a column past its squash load depends on the mesh, so no design counts on it."""
        return min(self.highest, self.model.pair.squash_load)

    def at_highest(self) -> Profile:
        return self.model.profile(self.path.highest, self.datum)

    def up_to(self, load: float) -> list[Profile] | None:
        """The states on the way to a load, ending with the one that carries it; None if none does."""
        states = self.path.states
        reached = next((index for index, state in enumerate(states) if state.load >= load or load == 0), None)
        if reached is None:
            return None
        last = (
            state_where(self.model, states[: reached + 1], lambda state: state.load / load - 1)
            if reached
            else states[0]
        )
        return [self.model.profile(state, self.datum) for state in (*states[:reached], last)]
