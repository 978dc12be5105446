"""A girder as the plates that it is cut from."""

from itertools import compress
from math import isclose
from typing import NamedTuple

import numpy as np

from pgstudy.design.problem import Problem, Stiffener
from pgstudy.design.results import GirderCheck
from pgstudy.mechanics.bracing import is_near
from pgstudy.mechanics.material import Material
from pgstudy.mechanics.pieces import plates
from pgstudy.mechanics.section import Plate

FLANGES = ("top_flange", "bottom_flange")
_IN_SECTION = ("top_flange", "web", "bottom_flange")


class Strip(NamedTuple):
    """A web or flange plate between its own splices. A web's width is its depth."""

    start: float
    end: float
    plate: Plate
    yield_stress: float


class Cut(NamedTuple):
    """A `number` of equal plates, which weigh `weight` together. `places` are starts, or positions of pairs."""

    part: str
    plate: Plate
    length: float
    yield_stress: float
    number: int
    weight: float
    places: list[float]


def grade_of(problem: Problem, stress: float, thickness: float = 0.0) -> str:
    """The name of the grade that has this yield stress at this thickness, or "". A plain [material] has none."""
    extras, material = problem.extras, problem.material
    if not material.grading and isclose(stress, material.yield_stress):
        return ""
    steels = {name: extras.graded(Material(nominal)).yield_at(thickness) for name, nominal in extras.grades.items()}
    return next((name for name, value in steels.items() if isclose(value, stress)), "")


def strips(check: GirderCheck) -> dict[str, list[Strip]]:
    """Those of "top_flange", "web" and "bottom_flange", from left to right."""
    found: dict[str, list[Strip]] = {part: [] for part in _IN_SECTION}
    for start, end, section in check.girder.pieces(check.problem.loading.span):
        for row, (plate, steel) in zip(found.values(), plates(section), strict=True):
            strip = Strip(start, end, plate, steel or check.problem.material.yield_at(plate.thickness))
            if row and _alike(row[-1], strip):
                row[-1] = row[-1]._replace(end=end)
            else:
                row.append(strip)
    return found


def _sizes(strip: Strip) -> tuple[float, float, float]:
    return strip.plate.width, strip.plate.thickness, strip.yield_stress


def _alike(one: Strip, other: Strip) -> bool:
    return all(map(isclose, _sizes(one), _sizes(other)))


def splices(check: GirderCheck, *parts: str) -> list[float]:
    """Where the plates of these parts meet. A place is there once for each part."""
    found = strips(check)
    return sorted(strip.start for part in parts for strip in found[part][1:])


def by_size(stiffeners: tuple[Stiffener, ...]) -> dict[Plate, list[float]]:
    """The positions of the stiffeners of each size."""
    groups: dict[Plate, list[float]] = {}
    for stiffener in stiffeners:
        if stiffener.plate is not None:
            plate = Plate(float(stiffener.plate.width), float(stiffener.plate.thickness))
            groups.setdefault(plate, []).append(stiffener.position)
    return groups


def connection_plates(check: GirderCheck) -> tuple[Stiffener, ...]:
    """The intermediate stiffeners that stand at a cross-frame."""
    problem, stiffeners = check.problem, check.girder.stiffeners
    if not len(problem.cross_frames):
        return ()
    at_frame = is_near(np.array([one.position for one in stiffeners]), problem.cross_frames, problem.loading.nearby)
    return tuple(compress(stiffeners, at_frame))


def cutting_list(check: GirderCheck) -> list[Cut]:
    """The web's plates, each flange's, and those of "stiffener" and "bearing_stiffener". They make up the weight."""
    girder, material, found, cuts = check.girder, check.problem.material, strips(check), []

    def add(part: str, plate: Plate, length: float, steel: float, places: list[float], each: int = 1) -> None:
        count = each * len(places)
        cuts.append(Cut(part, plate, length, steel, count, count * plate.area * length * material.density, places))

    for part in ("web", *FLANGES):
        groups: dict[tuple[float, ...], list[Strip]] = {}
        for strip in found[part]:
            key = tuple(round(value, 6) for value in (strip.end - strip.start, *_sizes(strip)))
            groups.setdefault(key, []).append(strip)
        for group in groups.values():
            start, end, plate, steel = group[0]
            add(part, plate, end - start, steel, [strip.start for strip in group])
    for part, stiffeners in (("stiffener", girder.stiffeners), ("bearing_stiffener", girder.bearing_stiffeners)):
        for plate, places in by_size(stiffeners).items():
            add(part, plate, girder.section.depth, material.yield_at(plate.thickness), places, each=2)
    return cuts
