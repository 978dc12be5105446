"""Limits on deflection. They are the study's own, and the same under every rule set."""

from dataclasses import dataclass
from functools import cache
from typing import TypeAlias

from pgstudy.arrays import Real
from pgstudy.rules.base import Check, Clause

_LOADS = {"deflection": "live load", "total_deflection": "dead plus live load"}


@dataclass(frozen=True)
class Sag:
    """A limit as a `length`. With a `ratio` too, it is the lesser of that length and span/`ratio`."""

    length: float
    ratio: float | None = None


DeflectionLimit: TypeAlias = float | Sag
"""A number n stands for span/n."""


def allowed(limit: DeflectionLimit, span: float) -> tuple[float, float | None]:
    """The greatest deflection and, where that is span/n, n."""
    if not isinstance(limit, Sag):
        return span / limit, limit
    return allowed(limit.ratio, span) if limit.ratio and span / limit.ratio < limit.length else (limit.length, None)


@cache
def _clause(name: str, by_ratio: bool) -> Clause:
    working = [f"δ = {{δ_M}} + {{δ_V}} | under {_LOADS[name]}: ∫Mm/EI dx and ∫Vv/GA_w dx", "δ_max = {L}/{n}"]
    source = "Virtual work with shear, as in Mueller, Basler and Thürlimann section 5"
    return Clause(name, source, "length", ("δ", "δ_max"), tuple(working[: 1 + by_ratio]))


def deflection_check(name: str, span: float, limit: DeflectionLimit, bending: Real, shear: Real, place: Real) -> Check:
    """`name` is "deflection" or "total_deflection"."""
    capacity, ratio = allowed(limit, span)
    terms = {"length": {"δ_M": bending, "δ_V": shear, "L": span}, "ratio": {"n": ratio} if ratio else {}}
    return Check(_clause(name, ratio is not None), bending + shear, capacity, place, terms)
