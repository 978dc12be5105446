"""Whether a girder can be checked at all, and the plainest way to write it."""

from dataclasses import replace

import numpy as np

from pgstudy.design.problem import Girder, Problem
from pgstudy.errors import InputError
from pgstudy.mechanics.loads import SAME_PLACE
from pgstudy.mechanics.material import Material
from pgstudy.mechanics.pieces import Step
from pgstudy.mechanics.section import Section

MAX_PIECES = 500


def validate(problem: Problem, girder: Girder) -> None:
    span = problem.loading.span
    plates = [("stiffener", s.plate) for s in (*girder.stiffeners, *girder.bearing_stiffeners) if s.plate]
    sizes = [("yield stress", problem.material.yield_stress)]
    for section in girder.sections:
        plates += [("top flange", section.top), ("bottom flange", section.bottom)]
        sizes += [("web depth", section.depth), ("web thickness", section.thickness)]
        sizes += [("yield stress", stress) for stress in section.steels or ()]
    sizes += [(f"{name} {size}", value) for name, plate in plates for size, value in vars(plate).items()]
    for name, value in sizes:
        if np.ndim(value) or not 0 < value < np.inf:
            raise InputError(f"the {name} must be one finite number above zero, not {value}")
    _validate_steps(girder, span)
    positions = np.sort([stiffener.position for stiffener in girder.stiffeners])
    if not np.all((positions >= -SAME_PLACE) & (positions <= span + SAME_PLACE)):
        raise InputError(f"a stiffener is off the span: give positions from 0 to {span:g} in")
    if np.any(np.diff(positions) <= SAME_PLACE):
        raise InputError("two stiffeners stand at the same place: remove one")
    for stiffener in girder.bearing_stiffeners:
        if not np.abs(problem.loading.bearings - stiffener.position).min() <= SAME_PLACE:
            raise InputError(
                f"the bearing stiffener at {stiffener.position:g} in is at no support or stiffened point load: "
                "list it among the intermediate stiffeners"
            )


def _validate_steps(girder: Girder, span: float) -> None:
    if len(girder.sections) > MAX_PIECES:
        raise InputError(f"the girder has {len(girder.sections)} pieces, and the limit is {MAX_PIECES}")
    if not all(end - start > 2 * SAME_PLACE for start, end, _ in girder.pieces(span)):
        raise InputError(f"the steps must stand apart, in rising order, between 0 and {span:g} in")
    if any(abs(section.depth - girder.section.depth) > SAME_PLACE for section in girder.sections):
        raise InputError("the web's depth must be the same all along the girder")


def _sizes(section: Section, material: Material) -> list[float]:
    plates = (*vars(section.top).values(), *vars(section.bottom).values())
    return [section.thickness, *plates, *section.steels_of(material)]


def plainest(problem: Problem, girder: Girder) -> Girder:
    """With no step between equal sections, and with `steels` on all sections or, where none needs them, on none."""
    material, first = problem.material, girder.section
    sizes = np.array([_sizes(section, material) for section in girder.sections])
    differs = ~np.isclose(sizes[1:], sizes[:-1], rtol=1e-9, atol=0).all(axis=1)
    usual = [replace(section, steels=None).steels_of(material) for section in girder.sections]
    own_steels = not np.allclose(sizes[:, -3:], usual, rtol=1e-9, atol=0)

    def alike(section: Section) -> Section:
        return replace(section, depth=first.depth, steels=section.steels_of(material) if own_steels else None)

    steps = (Step(step.position, alike(step.section)) for step, new in zip(girder.steps, differs, strict=True) if new)
    return replace(girder, section=alike(first), steps=tuple(steps))
