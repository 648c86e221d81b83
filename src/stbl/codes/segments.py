"""What the shape of a moment diagram is worth, in the forms that the codes share."""

from collections.abc import Callable, Sequence

from stbl.codes.model import Segment


def end_ratio(segment: Segment) -> tuple[float, float]:
    """The larger end moment, and ψ: the other one over it."""
    larger, smaller = sorted((segment.moments[0], segment.moments[-1]), key=abs, reverse=True)
    return larger, smaller / larger if larger else 1.0


def is_linear(segment: Segment) -> bool:
    """Whether no load acts across it."""
    first, *inside, last = segment.moments
    straight = (first + (last - first) * share for share in (0.25, 0.5, 0.75))
    return all(abs(one - two) <= 1e-6 * abs(segment.peak) for one, two in zip(inside, straight, strict=True))


def equivalent_uniform(segments: Sequence[Segment], factor: Callable[[Segment], float]) -> float:
    """The largest equivalent uniform moment of the segments, over the largest moment."""
    largest = max(abs(segment.peak) for segment in segments)
    loaded = [segment for segment in segments if segment.peak]
    return max((factor(segment) * abs(segment.peak) / largest for segment in loaded), default=1.0)
