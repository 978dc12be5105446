"""A calculation that writes itself down as it goes, and ends in a check."""

from collections.abc import Mapping
from dataclasses import dataclass

from pgstudy.arrays import Real
from pgstudy.rules.base import Check, Clause


@dataclass(frozen=True)
class Working:
    """`lines` are as in a `Clause`, and `values` gives each symbol's (value, dimension)."""

    lines: tuple[str, ...]
    values: Mapping[str, tuple[Real, str]]

    @classmethod
    def of(cls, **given: Mapping[str, Real]) -> "Working":
        """The symbols that need no formula, by dimension."""
        return cls((), {symbol: (value, kind) for kind, group in given.items() for symbol, value in group.items()})

    def given(self, **more: Mapping[str, Real]) -> "Working":
        return self + Working.of(**more)

    def then(self, line: str, value: Real, dimension: str = "ratio") -> "Working":
        return Working((*self.lines, line), {**self.values, line.partition(" = ")[0]: (value, dimension)})

    def __add__(self, other: "Working") -> "Working":
        return Working(tuple(dict.fromkeys(self.lines + other.lines)), {**self.values, **other.values})

    def __getitem__(self, symbol: str) -> Real:
        return self.values[symbol][0]

    def check(self, name: str, source: str, demand: str, capacity: str, position: Real = None) -> Check:
        """Of one symbol against another."""
        terms: dict[str, dict[str, Real]] = {}
        for symbol, (value, kind) in self.values.items():
            terms.setdefault(kind, {})[symbol] = value
        clause = Clause(name, source, self.values[demand][1], (demand, capacity), self.lines)
        return Check(clause, self[demand], self[capacity], position, terms)
