"""One published value beside its recomputation, and the rule that judges it."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

Status = Literal["agrees", "erratum", "fails"]

TOLERANCE = 0.015
ERRATUM_TOLERANCE = 0.005
"""Tighter, since some slips are themselves little more than 1%."""


class Erratum(NamedTuple):
    """What a printed value should be, written with its own rounding, and why."""

    expected: str
    reason: str


@dataclass(frozen=True)
class Row:
    """`computed` may differ by `tolerance`, in `unit`, from `published`, or for an erratum from `expected`.

    `measured` is the test's own reading, where the paper gives one beside what it computed. It is not judged.
    """

    source: str
    item: str
    published: float
    computed: float
    status: Status
    unit: str
    tolerance: float
    expected: float | None = None
    reason: str | None = None
    measured: float | None = None


def compare(
    source: str,
    item: str,
    published: str,
    computed: float,
    unit: str = "",
    erratum: Erratum | None = None,
    tolerance: float | None = None,
) -> Row:
    """Judge a value. Unless a `tolerance` is given, it is a share of the target or half its last digit."""
    target, share = (erratum.expected, ERRATUM_TOLERANCE) if erratum else (published, TOLERANCE)
    if tolerance is None:
        tolerance = max(share * abs(float(target)), 0.5 * 10.0 ** -len(target.partition(".")[2]))
    close = abs(computed - float(target)) <= tolerance
    status: Status = "fails" if not close else "erratum" if erratum else "agrees"
    expected, reason = (float(erratum.expected), erratum.reason) if erratum else (None, None)
    return Row(source, item, float(published), float(computed), status, unit, tolerance, expected, reason)
