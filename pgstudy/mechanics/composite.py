"""A steel section with a concrete slab on it. Every size may be an array, and heights are from the web's mid-depth."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from pgstudy.arrays import Real
from pgstudy.mechanics.parts import Rectangle
from pgstudy.mechanics.section import Section, Steels

CREEP = 3.0
"""Under lasting load, the modular ratio is so many times as large."""
STRESS_BLOCK = 0.85
"""The share of f′c that concrete bears at the plastic moment."""


@dataclass(frozen=True)
class Slab:
    """The effective `width` of a deck. `haunch` is from the top of the web, and `bar_height` from the underside."""

    width: float
    thickness: float
    haunch: float | None
    modular_ratio: float
    strength: float
    bar_area: float
    bar_height: float

    @property
    def area(self) -> float:
        return self.width * self.thickness

    @property
    def crushing_force(self) -> float:
        return STRESS_BLOCK * self.strength * self.area


@dataclass(frozen=True)
class Elastic:
    """The neutral axis and the second moment of area of a `steel` section with whatever acts with it."""

    steel: Section
    centroid: Real
    inertia: Real

    def modulus(self, level: Real) -> Real:
        """The sagging moment that compresses the steel at this height by a unit stress; negative below the axis."""
        with np.errstate(divide="ignore"):
            return np.divide(self.inertia, level - self.centroid)

    @cached_property
    def top_modulus(self) -> Real:
        """Negative where the axis lies above the steel."""
        return self.modulus(self.steel.depth / 2 + self.steel.top.thickness)

    @cached_property
    def bottom_modulus(self) -> Real:
        return -self.modulus(-self.steel.depth / 2 - self.steel.bottom.thickness)

    @property
    def axis_height(self) -> Real:
        """Above the steel's underside."""
        return self.to_flange(top=False) + self.steel.bottom.thickness

    def flange_modulus(self, top: bool) -> Real:
        return self.top_modulus if top else self.bottom_modulus

    def to_flange(self, top: bool) -> Real:
        """From the neutral axis to a flange's inner face."""
        return self.steel.depth / 2 - self.centroid if top else self.steel.depth / 2 + self.centroid


class Plastic(NamedTuple):
    """In sagging, without the bars: M_p, the depths D_p and D_cp, and what they are worked out from.

    `forces` are the compressions in slab, top flange, web and bottom flange, and `arms` their heights above the
    steel's underside. `tension` is the yield force of all the steel, which acts at the height `tension_arm`.
    """

    moment: Real
    depth: Real
    web_depth: Real
    forces: tuple[Real, ...]
    arms: tuple[Real, ...]
    tension: Real
    tension_arm: Real


@dataclass(frozen=True)
class Composite:
    """A `section` that has its `steels`. Without a `slab`, every stage is the bare steel."""

    section: Section
    slab: Slab | None = None

    @property
    def steels(self) -> Steels:
        assert self.section.steels is not None
        return self.section.steels

    @cached_property
    def bare(self) -> "Composite":
        return Composite(self.section) if self.slab else self

    @cached_property
    def steel(self) -> Elastic:
        return Elastic(self.section, self.section.centroid, self.section.inertia)

    @cached_property
    def underside(self) -> Real:
        """The height of the slab's."""
        assert self.slab is not None
        return self.section.depth / 2 + (self.section.top.thickness if self.slab.haunch is None else self.slab.haunch)

    @property
    def total_depth(self) -> Real:
        """D_t."""
        assert self.slab is not None
        return self.underside + self.slab.thickness + self.section.depth / 2 + self.section.bottom.thickness

    def _with(self, area: float, own_inertia: float, height: float) -> Elastic:
        section = self.section
        offset, share = self.underside + height - section.centroid, area / (section.area + area)
        inertia = section.inertia + own_inertia + section.area * share * offset * offset
        return Elastic(section, section.centroid + share * offset, inertia)

    def _transformed(self, creep: float) -> Elastic:
        if self.slab is None:
            return self.steel
        slab = Rectangle(self.slab.width / (creep * self.slab.modular_ratio), self.slab.thickness, 0.0)
        return self._with(slab.area, slab.own_inertia, slab.height / 2)

    @cached_property
    def long_term(self) -> Elastic:
        return self._transformed(CREEP)

    @cached_property
    def short_term(self) -> Elastic:
        return self._transformed(1.0)

    @cached_property
    def cracked(self) -> Elastic:
        """The steel and the bars."""
        return self._with(self.slab.bar_area, 0.0, self.slab.bar_height) if self.slab else self.steel

    @property
    def stages(self) -> tuple[Elastic, Elastic, Elastic]:
        return self.steel, self.long_term, self.short_term

    @cached_property
    def deck_modulus(self) -> Real:
        """The moment on the short-term section that gives a unit stress in the concrete at the slab's top."""
        assert self.slab is not None
        return self.slab.modular_ratio * self.short_term.modulus(self.underside + self.slab.thickness)

    @cached_property
    def slab_first_moment(self) -> Real:
        """Q of the transformed slab, about the short-term axis."""
        return self.section.area * (self.short_term.centroid - self.section.centroid)

    @property
    def eccentricity(self) -> Real:
        """e_g: from the steel's centroid to the slab's."""
        assert self.slab is not None
        return self.underside + self.slab.thickness / 2 - self.section.centroid

    @cached_property
    def stiffness(self) -> Real:
        """K_g = n·(I + A·e_g²)."""
        assert self.slab is not None
        offset = self.eccentricity
        return self.slab.modular_ratio * (self.section.inertia + self.section.area * offset * offset)

    @cached_property
    def yield_forces(self) -> list[Real]:
        """Of the top flange, the web and the bottom flange."""
        return [stress * part.area for part, stress in zip(self.section.parts, self.steels, strict=True)]

    @cached_property
    def plastic(self) -> Plastic:
        """The steel yields in tension, but for half of what the slab cannot balance, from the top down."""
        slab, parts = self.slab, self.section.parts
        assert slab is not None
        floor, tension = parts[2].y - parts[2].height / 2, sum(self.yield_forces)
        tension_arm = (
            sum(force * part.y for force, part in zip(self.yield_forces, parts, strict=True)) / tension - floor
        )
        concrete = np.minimum(tension, slab.crushing_force)
        block = slab.thickness * concrete / slab.crushing_force
        forces, arms, depths, left = [concrete], [self.total_depth - block / 2], [], (tension - concrete) / 2
        for force, part in zip(self.yield_forces, parts, strict=True):
            forces.append(np.minimum(left, force))
            depths.append(part.height * forces[-1] / force)
            arms.append(part.y + (part.height - depths[-1]) / 2 - floor)
            left = left - forces[-1]
        of_steel = sum(force * arm for force, arm in zip(forces[1:], arms[1:], strict=True))
        depth = np.where(tension > concrete, self.total_depth - self.section.overall_depth + sum(depths), block)
        moment = concrete * arms[0] + 2 * of_steel - tension * tension_arm
        return Plastic(moment, depth, depths[1], tuple(forces), tuple(arms), tension, tension_arm)
