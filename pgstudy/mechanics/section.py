"""The welded I-section. Every dimension may be an array, so one object can stand for many sections."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from pgstudy.arrays import Real, take
from pgstudy.mechanics import parts
from pgstudy.mechanics.material import Material
from pgstudy.mechanics.parts import Rectangle


@dataclass(frozen=True)
class Plate:
    """A flange, or one plate of a pair of stiffeners."""

    width: Real
    thickness: Real

    @property
    def area(self) -> Real:
        return self.width * self.thickness

    @property
    def lateral_inertia(self) -> Real:
        """Second moment of area for bending in the plate's own plane."""
        return Rectangle(self.thickness, self.width, 0.0).own_inertia

    def take(self, index: Real) -> "Plate":
        return Plate(take(self.width, index), take(self.thickness, index))


def pair_inertia(plate: Plate, web_thickness: Real) -> Real:
    """Second moment of area of a pair of stiffeners about the web's mid-plane."""
    one = Rectangle(plate.thickness, plate.width, (plate.width + web_thickness) / 2)
    return 2 * parts.inertia([one], axis=0.0)


def stiffener_column(plate: Plate, web_thickness: Real, strip: Real) -> tuple[Real, Real]:
    """Area and radius of gyration of a pair of stiffeners acting with a length `strip` of web."""
    web = Rectangle(strip, web_thickness, 0.0)
    area = 2 * plate.area + web.area
    return area, np.sqrt((pair_inertia(plate, web_thickness) + web.own_inertia) / area)


class Steels(NamedTuple):
    """The yield stresses of a section's plates."""

    top: Real
    web: Real
    bottom: Real


@dataclass(frozen=True)
class Section:
    """A web `depth` (clear) by `thickness`, between two flanges. Heights are from the web's mid-depth.

    Without `steels`, every plate is of the problem's steel.
    """

    depth: Real
    thickness: Real
    top: Plate
    bottom: Plate
    steels: Steels | None = None

    def yield_stresses(self, usual: Real) -> Steels:
        return self.steels or Steels(usual, usual, usual)

    def steels_of(self, material: Material) -> Steels:
        """Its own, or else those that the material has at each plate's thickness."""
        return self.steels or Steels(
            *map(material.yield_at, (self.top.thickness, self.thickness, self.bottom.thickness))
        )

    def graded(self, material: Material) -> "Section":
        """With those as its own, where they depend on the thickness."""
        return replace(self, steels=self.steels_of(material)) if material.grading else self

    @cached_property
    def parts(self) -> tuple[Rectangle, Rectangle, Rectangle]:
        """Top flange, web, bottom flange."""
        return (
            Rectangle(self.top.width, self.top.thickness, (self.depth + self.top.thickness) / 2),
            Rectangle(self.thickness, self.depth, 0.0),
            Rectangle(self.bottom.width, self.bottom.thickness, -(self.depth + self.bottom.thickness) / 2),
        )

    @cached_property
    def web_area(self) -> Real:
        return self.depth * self.thickness

    @property
    def flange_area(self) -> Real:
        """Both flanges together."""
        return self.top.area + self.bottom.area

    @cached_property
    def area(self) -> Real:
        return self.web_area + self.flange_area

    @property
    def overall_depth(self) -> Real:
        return self.depth + self.top.thickness + self.bottom.thickness

    @cached_property
    def slenderness(self) -> Real:
        """β = b/t."""
        return self.depth / self.thickness

    @property
    def area_ratio(self) -> Real:
        """ρ = A_w/A_f, with the top flange."""
        return self.web_area / self.top.area

    @cached_property
    def centroid(self) -> Real:
        return parts.centroid(self.parts)

    @cached_property
    def inertia(self) -> Real:
        return parts.inertia(self.parts, self.centroid)

    @cached_property
    def web_above(self) -> Real:
        """From the neutral axis up to the web's top edge: the compressed depth under a sagging moment."""
        return self.depth / 2 - self.centroid

    @cached_property
    def web_below(self) -> Real:
        """From the neutral axis down to the web's bottom edge."""
        return self.depth / 2 + self.centroid

    @cached_property
    def top_modulus(self) -> Real:
        return self.inertia / (self.web_above + self.top.thickness)

    @cached_property
    def bottom_modulus(self) -> Real:
        return self.inertia / (self.web_below + self.bottom.thickness)

    @property
    def least_modulus(self) -> Real:
        """To the more stressed extreme fibre."""
        return np.minimum(self.top_modulus, self.bottom_modulus)

    @property
    def lateral_inertia(self) -> Real:
        """For bending sideways."""
        web = self.web_area * self.thickness * self.thickness / 12
        return self.top.lateral_inertia + self.bottom.lateral_inertia + web

    @property
    def torsion_constant(self) -> Real:
        """St Venant's, of three thin plates."""
        plates = (self.top, Plate(self.depth, self.thickness), self.bottom)
        return sum(plate.area * plate.thickness * plate.thickness for plate in plates) / 3

    @property
    def flange_spacing(self) -> Real:
        """Between their centroids."""
        return self.depth + (self.top.thickness + self.bottom.thickness) / 2

    def flange_moments(self) -> tuple[Real, Real]:
        """Q of the top flange and of the bottom one, about the neutral axis."""
        top, _, bottom = self.parts
        return top.area * (top.y - self.centroid), bottom.area * (self.centroid - bottom.y)

    def flipped(self) -> "Section":
        """Upside down, which turns a hogging moment into a sagging one."""
        return Section(self.depth, self.thickness, self.bottom, self.top, self.steels and Steels(*self.steels[::-1]))

    def take(self, index: Real) -> "Section":
        """Some of the sections in a one-dimensional set."""
        return Section(
            take(self.depth, index),
            take(self.thickness, index),
            self.top.take(index),
            self.bottom.take(index),
            self.steels and Steels(*(take(stress, index) for stress in self.steels)),
        )
