"""Chapter G: what buckling leaves of a web's strength in shear. `slender` is h/tw over √(E/Fy)."""

import math

# kv of a web with no stiffeners, of the walls of a box, and of a stem or a leg.
GIRDER, BOX, OUTSTAND = 5.34, 5.0, 1.2


def with_post_buckling(slender: float) -> float:
    """Cv1 of G2.1."""
    return min(1.10 * math.sqrt(GIRDER) / slender, 1.0)


def without_post_buckling(slender: float, factor: float) -> float:
    """Cv2 of G2.2, with kv as `factor`."""
    if slender > 1.37 * math.sqrt(factor):
        return 1.51 * factor / slender**2
    return min(1.10 * math.sqrt(factor) / slender, 1.0)


def round_tube(ratio: float, modulus: float, strength: float) -> float:
    """Fcr of G5-2b, which holds at any length, over 0.6·Fy. `ratio` is D/t."""
    return min(0.78 * modulus / ratio**1.5 / (0.6 * strength), 1.0)
