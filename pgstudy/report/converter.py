"""Internal values as plain numbers for strict JSON."""

import math
from collections.abc import Iterable
from typing import Any

from pgstudy.units import UnitSystem, tidy

Data = dict[str, Any]


class Converter:
    """Turns internal values into plain numbers, and remembers the units that they are in."""

    def __init__(self, units: UnitSystem) -> None:
        self.units = units
        self.labels = {"system": units.name}

    def __call__(self, value: float | None, dimension: str = "ratio") -> float | None:
        if label := self.units.label(dimension):
            self.labels[dimension] = label
        if value is None or not math.isfinite(converted := float(self.units.convert(value, dimension))):
            return None
        return tidy(converted)

    def each(self, values: Iterable[float], dimension: str) -> list[float | None]:
        return [self(value, dimension) for value in values]
