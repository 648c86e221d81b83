"""Buckling out of the plane with a rigid section, on beam elements.

With the centroid's lateral displacement v, the twist φ and the curvature k, the centroid's line has the strains
    κ = v″ + kφ,      τ = φ′ − kv′.
The line of shear centres lies xs further out and is longer by s = 1 + k·xs. Along it
    vs′ = (v′ + xs·φ′)/s,     κs = (sκ + xs·τ′ + 2mτ)/s²,     τs = τ/s²,     ωs = (τ′ + ψτ)/s³,
where m and ψ are what sloping flanges add (Kitipornchai and Trahair 1972). The energy is

    2Π = ∫ [EIx·κs² + GJ·τs² + EIω·ωs²] ds
       + λ ∫ [Ms(φκs − vs′τs) + N·vs′² + Vφ·vs′ + Wτs² + a(fr·φ² + ft·vs′φ) + xs′(Ms·φτs + Vφ² + Nφ·vs′)] ds

with Ms = M + xs·N and W = N·r0² + 2Mβ, and the κs of the second line without m.

A node has a lateral displacement, its slope, the twist and its rate. At a rigid brace the displacement is that of
the braced point, so that the brace simply holds one unknown.
"""

import math
from contextlib import suppress
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from stbl.arch.analysis.bracing import PER_NODE, SHIFT, TWIST, Bracing, gap_at_a_kink
from stbl.arch.analysis.loading import Applied
from stbl.arch.analysis.refine import settle
from stbl.arch.analysis.statics import Cells, FirstOrder, Forces
from stbl.arch.axis import cross, dot
from stbl.arch.mechanisms import stands_out_of_plane
from stbl.arch.model import BRACE_SPACING, LOAD_SPACING, Arch
from stbl.errors import SolverError
from stbl.mechanics import banded, hermite, mesh
from stbl.mechanics.banded import Array
from stbl.mechanics.eigen import lowest_factor

Part = Literal["all", "axial", "bending"]
_ELEMENTS, _PER_BAY = 24, 3
# So near a semicircle, in degrees, so little resists the swing on forks that a mesh may lose it in rounding.
_NEAR_SEMICIRCLE = 3.0
# Waves of twist are short where the warping length is under this part of the length.
_SHORT_WAVES, _NEAR_TWIST_LIMIT = 1 / 48, 0.9


class Mode(NamedTuple):
    factor: float | None  # 0 for a mechanism
    places: Array
    lateral: Array  # of the centroid
    twist: Array
    half_waves: int | None  # None where they shrink without limit
    brace_forces: Array  # (brace, force or torque) in this mode at its factor; per length in a deck
    error: float = 0.0


class _Strains(NamedTuple):
    """Each is (cell, point, unknown)."""

    shift: Array
    twist: Array
    slope: Array  # vs′
    bend: Array  # κs without m
    turn: Array  # τs
    warp: Array  # ωs without ψ
    stretch: Array  # s, by (cell, point)


def _product(weights: Array, one: Array, two: Array) -> Array:
    return (one * weights[..., None]).swapaxes(1, 2) @ two


def _flange_slopes(arch: Arch, places: Array) -> tuple[Array, Array]:
    """m, the mean slope of the flanges by their lateral stiffness, and ψ = 2h′/h."""
    sections = arch.sections
    if sections.is_uniform or arch.section.form != "i":
        return sections.rate(sections.levels("shear_centre"), places), np.zeros(places.shape)
    flanges = [
        (s, s.girder.outer, s.girder.inner) for s in sections.samples if s.girder and s.girder.outer and s.girder.inner
    ]
    levels = np.array(
        [((s.outer or 0) - outer.thickness / 2, inner.thickness / 2 - (s.inner or 0)) for s, outer, inner in flanges]
    )
    inertias = sections.smooth(
        [[flange.thickness * flange.width**3 for flange in both] for _, *both in flanges], places
    )
    slopes, apart = sections.rate(levels, places), sections.smooth(levels[:, 0] - levels[:, 1], places)
    return (slopes * inertias).sum(axis=-1) / inertias.sum(axis=-1), 2 * (slopes[..., 0] - slopes[..., 1]) / apart


class LateralProblem:
    def __init__(self, first: FirstOrder, part: Part = "all") -> None:
        """The `part` of a straight member's forces may be taken alone."""
        self.statics, self.arch, self._part = first.statics, first.arch, part
        torsion, warping = self._torsion(first.places), self._rigidity("warping_constant", first.places)
        self.warping_length = math.sqrt(max(float((warping / torsion).min()), 0.0))
        worst = float((-self._wagner(self._own(first.forces), first.places) / torsion).max())
        # Without warping, ever shorter waves of twist approach this factor.
        self.twist_limit = 1 / worst if worst > 0 else math.inf

    def _own(self, forces: Forces) -> Forces:
        axial, bending = self._part != "bending", self._part != "axial"
        return Forces(forces.tension * axial, forces.moment * bending, forces.shear * bending)

    def _rigidity(self, name: str, places: Array) -> Array:
        return self.arch.material.modulus * self.arch.sections.constant(name, places)

    def _torsion(self, places: Array) -> Array:
        """A plate nearer the centre of curvature twists faster."""
        constant, k = self.arch.sections.constant, self.arch.axis.curvature(places)
        faster = ((1 + k * constant("shear_centre", places)) / (1 + k * constant("torsion_centre", places))) ** 3
        return self.arch.material.shear_modulus * constant("torsion_constant", places) * faster

    def _wagner(self, forces: Forces, places: Array) -> Array:
        constant = self.arch.sections.constant
        return forces.tension * constant("polar_radius_squared", places) + 2 * forces.moment * constant(
            "wagner", places
        )

    def nodes(self, halvings: int) -> Array:
        arch, length, least = self.arch, self.arch.length, BRACE_SPACING * self.arch.length
        bays = mesh.spaced((0.0, length), [*arch.brace_places, *gap_at_a_kink(arch)], least)
        breaks = mesh.spaced(bays, self.statics.breaks, LOAD_SPACING * length)
        bay = np.diff(bays)[mesh.element_of(bays, breaks[:-1])]
        size = np.maximum(np.minimum(length / _ELEMENTS, bay / _PER_BAY) / 2**halvings, least)
        nodes = mesh.subdivide(breaks, np.ceil(np.diff(breaks) / size - 1e-9).astype(np.intp))
        # With little warping, the rate of twist all but jumps wherever a torque comes in.
        ends = [end for end, support in zip((0.0, length), arch.out_of_plane, strict=True) if support != "fork"]
        loaded = self.statics.concentrated().places
        inside = loaded[(loaded > 0) & (loaded < length)]
        layer = max(self.warping_length / 2, float(size.min()) / 4, 5 * least) / 2**halvings
        return mesh.grade(nodes, [*ends, *bays[1:-1], *inside, *[arch.axis.crown] * arch.has_crown], max(layer, least))

    def _strains(self, bracing: Bracing, element: NDArray[np.intp], places: Array) -> _Strains:
        nodes, axis = bracing.nodes, self.arch.axis
        lengths = np.diff(nodes)[element]
        shares, middles = (places - nodes[element, None]) / lengths[:, None], nodes[element] + lengths / 2
        v, phi = bracing.fields(element, hermite.circular_shapes(lengths, shares, axis.curvature(middles)))
        k, xs = axis.curvature(places)[..., None], self.arch.sections.constant("shear_centre", places)[..., None]
        s, turn = 1 + k * xs, phi[1] - k * v[1]
        warp = phi[2] - k * v[2] - axis.curvature_rate(places)[..., None] * v[1]
        bend = (s * (v[2] + k * phi[0]) + xs * warp) / s**2
        return _Strains(v[0], phi[0], (v[1] + xs * phi[1]) / s, bend, turn / s**2, warp / s**3, s[..., 0])

    def _elastic(self, strains: _Strains, cells: Cells) -> Array:
        ds, (slope, spreading) = cells.weights * strains.stretch, _flange_slopes(self.arch, cells.places)
        bend = strains.bend + 2 * slope[..., None] * strains.turn
        warp = strains.warp + (spreading / strains.stretch)[..., None] * strains.turn
        return (
            _product(self._rigidity("inertia_lateral", cells.places) * ds, bend, bend)
            + _product(self._torsion(cells.places) * ds, strains.turn, strains.turn)
            + _product(self._rigidity("warping_constant", cells.places) * ds, warp, warp)
        )

    def _load_height(self, applied: Applied, strains: _Strains) -> Array:
        tangent = self.arch.axis.tangent(applied.places)
        own = applied.force - (self._part == "bending") * tangent * dot(tangent, applied.force)
        own = tangent * dot(tangent, own) if self._part == "axial" else own
        raised = (
            applied.raised * (self._part != "axial") - self.arch.sections.constant("shear_centre", applied.places) * own
        )
        outward, forward = cross(tangent, raised), dot(tangent, raised)
        return _product(outward, strains.twist, strains.twist) + _product(forward, strains.slope, strains.twist)

    def _loaded(self, strains: _Strains, cells: Cells) -> Array:
        sections, ds = self.arch.sections, cells.weights * strains.stretch
        tension, moment, shear = forces = self._own(self.statics.at(cells.places))
        moment = moment + sections.constant("shear_centre", cells.places) * tension
        drift = sections.rate(sections.levels("shear_centre"), cells.places)[..., None]
        twist, slope, turn = strains.twist, strains.slope, strains.turn
        return (
            _product(moment * ds, twist, strains.bend + drift * turn)
            - _product(moment * ds, slope, turn)
            + _product(tension * ds, slope, slope + drift * twist)
            + _product(shear * ds, twist, slope + drift * twist)
            + _product(self._wagner(forces, cells.places) * ds, turn, turn)
            + self._load_height(self.statics.line_loads(cells), strains)
        )

    def solve(self, halvings: int, guess: float) -> Mode:
        nodes = self.nodes(halvings)
        bracing, cells = Bracing(self.arch, nodes), self.statics.cells(nodes)
        strains = self._strains(bracing, cells.element, cells.places)
        elastic = self._elastic(strains, cells) + bracing.deck_springs(cells, strains.shift, strains.twist)
        firsts = cells.element.searchsorted(np.arange(len(nodes) - 1))
        elastic, loaded = (np.add.reduceat(matrices, firsts) for matrices in (elastic, self._loaded(strains, cells)))
        points = Applied(*(part[:, None] for part in self.statics.concentrated()))
        element = mesh.element_of(nodes, points.places[:, 0])
        np.add.at(loaded, element, self._load_height(points, self._strains(bracing, element, points.places)))

        stiffness = banded.assemble_matrix(elastic) + bracing.springs
        geometric = banded.assemble_matrix((loaded + loaded.swapaxes(1, 2)) / 2)
        factor, shape = lowest_factor(stiffness, geometric, bracing.held, guess) or (None, np.zeros(len(stiffness)))
        twist = shape[TWIST::PER_NODE]
        lateral = shape[SHIFT::PER_NODE] - bracing.heights * twist
        forces = bracing.forces(lateral, twist, banded.multiply(stiffness + (factor or 0.0) * geometric, shape))
        is_free_to_twist = not bracing.held[TWIST::PER_NODE].all()
        if not self.warping_length and is_free_to_twist and self.twist_limit < (factor or math.inf) * (1 + 1e-6):
            return Mode(self.twist_limit, nodes, lateral, twist, None, 0 * forces)
        return Mode(factor, nodes, lateral, twist, half_waves(lateral, twist * self.arch.sections.depth / 2), forces)


def half_waves(lateral: Array, swing: Array) -> int:
    """Along the edge that moves the most."""
    edge = max(lateral + swing, lateral - swing, key=lambda moved: float(np.abs(moved).max()))
    signs = np.sign(edge[np.abs(edge) > 0.01 * np.abs(edge).max()])
    return int(np.count_nonzero(signs[1:] != signs[:-1])) + 1


def _swing(arch: Arch) -> Mode:
    """About the chord."""
    places, direction = np.linspace(0.0, arch.length, 49), arch.axis.chord / arch.axis.span
    lateral, twist = cross(direction, arch.axis.point(places)), dot(direction, arch.axis.tangent(places))
    return Mode(0.0, places, lateral, twist, 1, np.zeros((len(arch.braces), 2)))


def lowest_mode(first: FirstOrder, part: Part = "all") -> Mode:
    arch, problem = first.arch, LateralProblem(first, part)

    def settled(start: int) -> Mode:
        _, mode, error = settle(lambda halvings, guess: problem.solve(start + halvings, guess), "out-of-plane")
        return mode._replace(error=error)

    if not stands_out_of_plane(arch):
        return _swing(arch)
    if arch.out_of_plane == ("fork", "fork") and not arch.braces and abs(arch.axis.angle - 180) < _NEAR_SEMICIRCLE:
        for start in (0, -2):
            with suppress(SolverError):
                return settled(start)
        return _swing(arch)
    mode = settled(0)
    # Two coarse meshes can agree on a long wave, and both miss a short one of twist.
    is_short = problem.warping_length < _SHORT_WAVES * arch.length
    return settled(2) if is_short and mode.factor and mode.factor > _NEAR_TWIST_LIMIT * problem.twist_limit else mode
