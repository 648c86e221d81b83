"""The published curves of an S-column."""

import numpy as np

from stbl.result.parts import Column, Curve
from stbl.scolumn import published
from stbl.scolumn.prestress import Prestress
from stbl.units.dimensions import ANGLE, FORCE, NUMBER

_ROWS = 46


def published_curve(state: Prestress, bar_squeezed: bool) -> Curve:
    """Two tables side by side: the critical load against the end rotation, and the forces against the load."""
    angles = np.linspace(0.0, 45.0, _ROWS)
    cosines = np.cos(np.radians(angles)).tolist()
    optimal = [published.load_at_yield(state.squash * cos, state.euler) if state.squash else None for cos in cosines]
    stated = [
        published.critical_load(state.heated * cos, state.ratio, state.euler, state.squash and state.squash * cos)
        for cos in cosines
    ]
    loads = np.linspace(0.0, state.critical_load or max(state.heated, state.euler), _ROWS).tolist()
    squeezed, stretched = zip(
        *(published.shared_forces(state.heated, state.ratio, load) for load in loads), strict=True
    )
    return Curve(
        "published",
        [
            Column("rotation", ANGLE, angles),
            Column("critical_load", FORCE, optimal),
            Column("critical_load_at_prestress", FORCE, stated),
            Column("load", FORCE, loads),
            Column("bar_force", FORCE, squeezed if bar_squeezed else stretched),
            Column("tube_force", FORCE, stretched if bar_squeezed else squeezed),
            Column("half_waves", NUMBER, [published.half_waves(t, state.euler) if t >= 0 else None for t in stretched]),
        ],
    )
