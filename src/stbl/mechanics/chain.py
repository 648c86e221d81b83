"""How the elements of a chain take part in its unknowns. `core/c/chain.h` explains the slots."""

import numpy as np
from numpy.typing import NDArray

from stbl.core.library import WHOLE, Record, fields, indices

UNUSED = -1
_MOST_SLOTS, _MOST_FREEDOMS = 12, 6


class Chain(Record):
    _fields_ = fields("count size width", "", "first slots")

    @classmethod
    def of(cls, size: int, first: NDArray[np.intp], slots: NDArray[np.intp]) -> "Chain":
        """`slots` (element, width) names the element's freedom that each unknown from its `first` moves."""
        count, width = slots.shape
        if width > _MOST_SLOTS:
            raise IndexError(f"an element reaches at most {_MOST_SLOTS} unknowns")
        chain = cls(count, size, width)
        chain.attach("first", indices(first, 0, size - width + 1), (count,), WHOLE)
        chain.attach("slots", indices(slots, UNUSED, _MOST_FREEDOMS), (count, width), WHOLE)
        return chain
