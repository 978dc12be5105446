"""A check's written formulas, with its numbers put in."""

import re
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from pgstudy.design.results import CheckResult
from pgstudy.report.numbers import quantity
from pgstudy.units import UnitSystem

_SYMBOL = re.compile(r"\{([^{}]+)\}")
_POWERS = tuple("²³⁴^")


class Step(NamedTuple):
    """One line of a calculation: symbol = formula = substituted = result."""

    symbol: str
    formula: str
    substituted: str
    result: str
    remark: str


def steps(result: CheckResult, units: UnitSystem, digits: int = 4) -> list[Step]:
    """The clause's working."""
    return written(result.clause.working, result.terms, units, digits)


def written(
    lines: Iterable[str], terms: Mapping[str, tuple[float, str]], units: UnitSystem, digits: int = 4
) -> list[Step]:
    """A number and its unit are one operand, and × joins the factors."""

    def value(symbol: str) -> str:
        return quantity(*terms[symbol], units, digits)

    def step(line: str) -> Step:
        equation, _, remark = line.partition(" | ")
        symbol, _, formula = equation.partition(" = ")
        spaced = formula.replace("·", " × ").replace("/", " / ")
        return Step(
            symbol,
            _SYMBOL.sub(lambda match: _operand(match[1], match), formula),
            _SYMBOL.sub(lambda match: _operand(value(match[1]), match), spaced),
            value(symbol) if symbol in terms else "",
            remark,
        )

    return [step(line) for line in lines]


def _operand(text: str, match: re.Match[str]) -> str:
    """`text` in the place of `match`, in brackets wherever it could be misread without them."""
    before, after = match.string[: match.start()], match.string[match.end() :]
    if before.endswith("(") and after.startswith(")"):
        return text
    is_product = "×" in text or "·" in text
    has_parts = is_product or " " in text
    bracketed = (
        text.startswith("−")
        or (has_parts and (after.startswith(_POWERS) or before.endswith(("√", "/", "^"))))
        or (is_product and before.endswith("/ "))
    )
    return f"({text})" if bracketed else text
