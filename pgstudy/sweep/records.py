"""The whole girder at a point of a design chart, as plain data in kips and inches. Its variables hold only a part."""

from collections.abc import Iterable, Mapping
from typing import Any

from pgstudy.design.problem import Girder, Stiffener
from pgstudy.design.results import GirderCheck
from pgstudy.mechanics.pieces import Step
from pgstudy.mechanics.section import Plate, Section, Steels

RECORDS = "records"
"""The attribute in which a store may hold them, each under its `record_key`."""


def record_key(indices: Iterable[int]) -> str:
    """From a point's index along each axis."""
    return " ".join(map(str, indices))


def record_of(check: GirderCheck) -> dict[str, Any]:
    """A piece is its start, its web, its top and bottom flanges, and any steels. A stiffener is its place and plate."""
    girder = check.girder

    def piece(start: float, section: Section) -> list[float]:
        flanges = (*vars(section.top).values(), *vars(section.bottom).values())
        return list(map(float, (start, section.depth, section.thickness, *flanges, *(section.steels or ()))))

    def listed(stiffeners: Iterable[Stiffener]) -> list[list[float]]:
        return [list(map(float, (one.position, *vars(one.plate).values()))) for one in stiffeners]

    return {
        "pieces": [piece(start, section) for start, _, section in girder.pieces(check.problem.loading.span)],
        "stiffeners": listed(girder.stiffeners),
        "bearing_stiffeners": listed(girder.bearing_stiffeners),
        "utilization": {name: float(result.utilization) for name, result in check.checks.items()},
    }


def girder_of(record: Mapping[str, Any]) -> Girder:
    first, *steps = (
        Step(start, Section(depth, web, Plate(*rest[:2]), Plate(*rest[2:4]), Steels(*rest[4:]) if rest[4:] else None))
        for start, depth, web, *rest in record["pieces"]
    )
    inner, bearing = (
        tuple(Stiffener(position, Plate(*plate)) for position, *plate in record[key])
        for key in ("stiffeners", "bearing_stiffeners")
    )
    return Girder(first.section, inner, bearing, tuple(steps))
