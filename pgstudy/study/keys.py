"""Reading the keys of one table of a study, while gathering every mistake and the resolved data.

A number that cannot be read comes back as NaN. Comparisons with it are false, so reading goes on without
further complaints about it, and `Keys.finish` raises before any such value is used.
"""

import math
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from fractions import Fraction
from numbers import Integral, Real
from pathlib import Path
from typing import Any

import numpy as np

from pgstudy.errors import InputError
from pgstudy.study import limits
from pgstudy.study.measures import Measure
from pgstudy.study.quantity import LARGEST, Quantity, read_quantity, write_quantity
from pgstudy.study.spellings import UNITS, described, usual_units
from pgstudy.study.wording import choose_from, nearest, one_line, shown

_MOST_LINES = 200
_SYSTEM_KEYS = (
    "span.length",
    "span.lengths",
    "chart.span",
    "grid.span",
    "panel.depth",
    "material.yield_stress",
    "grid.yield_stress",
)
_SYNONYMS = {
    "fy": "yield_stress",
    "e": "elastic_modulus",
    "youngs_modulus": "elastic_modulus",
    "nu": "poisson",
    "height": "depth",
    "span": "length",
    "spans": "lengths",
    "fu": "tensile_strength",
    "f_u": "tensile_strength",
    "fc": "strength",
    "f_c": "strength",
    "n": "modular_ratio",
    "rebar": "reinforcement",
    "de": "edge_distance",
    "d_e": "edge_distance",
    "start": "from",
    "end": "to",
    "lb": "unbraced_length",
    "magnitude": "value",
    "at": "position",
    "x": "position",
}


@dataclass
class Reading:
    """What the tables of one study share. `systems` holds the unit system in which each key was given."""

    folder: Path
    warnings: list[str] = field(default_factory=list)
    systems: dict[str, str] = field(default_factory=dict)

    @property
    def system(self) -> str:
        """The system that the study is written in."""
        return next((self.systems[key] for key in _SYSTEM_KEYS if key in self.systems), "US")


def plain(value: Any) -> Any:
    """NumPy's arrays and numbers, tuples and paths, as the types that TOML gives."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Path):
        return str(value)
    if isinstance(value, tuple):
        return list(value)
    if isinstance(value, Real) and not isinstance(value, bool):
        return int(value) if isinstance(value, Integral) else float(value)
    return value


def to_quantity(raw: object, dimension: str) -> Quantity:
    """A value of a study: text with a unit, or a bare number where there is no dimension."""
    if isinstance(raw, int | float) and not isinstance(raw, bool):
        if not abs(raw) <= LARGEST:
            raise InputError(f"{shown(raw)} cannot be used. Give {described(dimension)} of finite size.")
        if dimension == "ratio":
            return Quantity(Fraction(repr(raw)), UNITS["ratio"][""])
    return read_quantity(raw, dimension)


def spelling(word: str) -> str:
    """What is left of a name when case, spaces and hyphens do not count."""
    return re.sub(r"[\s_\-–]", "", word.lower()).replace("′", "'").replace("’", "'")


class Keys:
    """One table. Asking for a key makes it a known one; a `default` of None makes it a required one."""

    def __init__(self, data: Mapping[Any, Any], reading: Reading, path: str = "") -> None:
        self.data, self.reading, self.path = data, reading, path
        self.resolved: dict[str, Any] = {}
        self._known: dict[str, None] = {}
        self._missing: dict[str, str] = {}
        self._errors: list[str] = []
        self._children: list[Keys] = []
        self._judged = True

    def name(self, key: str) -> str:
        return ".".join(part for part in (self.path, key) if part)

    def fail(self, key: str, message: str) -> None:
        self._errors.extend(f"{self.name(key)}: {line}" for line in message.split("\n"))

    def warn(self, key: str, message: str) -> None:
        if message:
            self.reading.warnings.append(f"{self.name(key)}: {message}")

    @contextmanager
    def at(self, key: str) -> Iterator[None]:
        """Note an `InputError` as a mistake in this key, and go on after the block."""
        try:
            yield
        except InputError as error:
            self.fail(key, str(error))

    def has(self, key: str) -> bool:
        self._known[key] = None
        return key in self.data

    def get(self, key: str) -> Any:
        return plain(self.data[key]) if self.has(key) else None

    def require(self, key: str, mend: str) -> bool:
        if not self.has(key):
            self._missing[key] = mend
        return key in self.data

    def refuse(self, key: str, message: str) -> None:
        """A key that has a meaning, but not here."""
        if key in self.data:
            self._known[key] = None
            self.fail(key, message)

    def idle(self, key: str, message: str) -> None:
        """A key that was read, but has no effect here. Given, it is warned of; its default is not resolved."""
        if key in self.data:
            self.warn(key, message)
        else:
            self.resolved.pop(key, None)

    def give_up(self) -> None:
        """Say nothing of unknown or missing keys: what this table should hold is not known."""
        self._judged = False

    def measured(self, key: str, raw: object, measure: Measure) -> Quantity:
        """One value of a key, judged by its measure. Raises `InputError`."""
        quantity = to_quantity(raw, measure.dimension)
        self.warn(key, measure.judge(float(quantity.exact), quantity.unit, shown(raw)))
        self.warn(key, quantity.doubt)
        if quantity.unit.system:
            self.reading.systems.setdefault(re.sub(r"\[\d+]$|\.from$", "", self.name(key)), quantity.unit.system)
        return quantity

    def value(self, key: str, raw: object, measure: Measure) -> float:
        with self.at(key):
            return float(self.measured(key, raw, measure).exact)
        return math.nan

    def number(self, key: str, measure: Measure, default: float | None = None) -> float:
        """A quantity in internal units, or a plain number."""
        symbol = usual_units(measure.dimension)[0]
        if self.has(key):
            raw = self.get(key)
            value = self.value(key, raw, measure)
            self.resolved[key] = raw.strip() if isinstance(raw, str) else value
            return default if default is not None and math.isclose(value, default, rel_tol=1e-14) else value
        if default is None:
            with_unit = f" with its unit ({', '.join(usual_units(measure.dimension))})" if symbol else ""
            self.require(key, f"Give {described(measure.dimension)}{with_unit}.")
            return math.nan
        self.resolved[key] = write_quantity(default, symbol, measure.dimension) if symbol else default
        return default

    def optional(self, key: str, measure: Measure) -> float | None:
        return self.number(key, measure) if self.has(key) else None

    def numbers(self, key: str, measure: Measure, most: int) -> tuple[float, ...]:
        """A list of quantities, in the order given."""
        items = self.items(key, most)
        self.resolved[key] = [raw for _, raw in items]
        return tuple(self.value(label, raw, measure) for label, raw in items)

    def items(self, key: str, most: int) -> list[tuple[str, Any]]:
        """The entries of a list, each with its own key, counted from 1. A lone value is a list of one."""
        if not self.has(key):
            return []
        raw = self.get(key)
        if not isinstance(raw, list):
            return [(key, raw)]
        with self.at(key):
            limits.enforce(len(raw), most, "entries", "Give fewer.")
            return [(f"{key}[{place}]", plain(item)) for place, item in enumerate(raw, 1)]
        return []

    def whole(self, key: str, low: int, high: int, default: int | None = None) -> int:
        mend = f"Give a whole number from {low:,} to the limit of {high:,}."
        if default is None and not self.require(key, mend):
            return low
        raw = self.get(key) if self.has(key) else default
        if isinstance(raw, bool) or not isinstance(raw, int | float) or not low <= raw <= high or raw != int(raw):
            self.fail(key, f"{shown(raw)} cannot be used. {mend}")
            return low
        self.resolved[key] = int(raw)
        return int(raw)

    def flag(self, key: str, default: bool) -> bool:
        raw = self.get(key) if self.has(key) else default
        if not isinstance(raw, bool):
            self.fail(key, f"{shown(raw)} cannot be used. Write true or false, without quotes.")
            return default
        self.resolved[key] = raw
        return raw

    def text(self, key: str, default: str = "") -> str:
        raw = self.get(key) if self.has(key) else default
        with self.at(key):
            if not isinstance(raw, str):
                raise InputError(f"{shown(raw)} is not text. Put it in quotes.")
            limits.enforce(len(raw), limits.TEXT_LENGTH, "characters", "Shorten it.")
            self.resolved[key] = raw.encode(errors="replace").decode()
        return self.resolved.get(key, default)

    def match(self, key: str, raw: object, choices: Iterable[str], aliases: Mapping[str, str] | None = None) -> str:
        """The choice that `raw` spells, or "" if it spells none."""
        names = {spelling(name): choice for name, choice in ({c: c for c in choices} | dict(aliases or {})).items()}
        if isinstance(raw, str) and spelling(raw) in names:
            return names[spelling(raw)]
        self.fail(key, f"{shown(raw)} is not known. {choose_from(raw, choices)}")
        return ""

    def choice(
        self, key: str, choices: Iterable[str], default: str | None = None, aliases: Mapping[str, str] | None = None
    ) -> str:
        """One of `choices`; after a mistake, the default or ""."""
        if default is None and not self.require(key, choose_from(None, choices)):
            return ""
        chosen = self.match(key, self.get(key), choices, aliases) if self.has(key) else default
        self.resolved[key] = chosen
        return chosen or default or ""

    def nested(self, key: str, raw: object) -> "Keys":
        """The table `raw`. The caller puts its `resolved` in place."""
        child = Keys(raw if isinstance(raw, Mapping) else {}, self.reading, self.name(key))
        self._children.append(child)
        if not isinstance(raw, Mapping):
            form = "{ key = value, ... }" if self.path else f"[{key.partition('[')[0]}] with its keys below it"
            form = form.replace("[loads]", "[[loads]]")
            self.fail(key, f"{shown(raw)} is not a table. Write {form}.")
            child.give_up()
        return child

    def table(self, key: str, needs: str = "") -> "Keys":
        """A table within this one. If it is left out it reads as empty, or is a mistake that `needs` mends."""
        child = self.nested(key, self.get(key) if self.has(key) else {})
        if needs and not self.require(key, needs):
            child.give_up()
        self.resolved[key] = child.resolved
        return child

    @property
    def sound(self) -> bool:
        """Whether all that has been read so far, here and below, could be used."""
        return self._judged and not (self._errors or self._missing) and all(c.sound for c in self._children)

    def _family(self) -> Iterator["Keys"]:
        yield self
        for child in self._children:
            yield from child._family()

    def _mistakes(self, homes: Mapping[str, str]) -> Iterator[str]:
        missing = dict(self._missing) if self._judged else {}
        for key in [key for key in self.data if key not in self._known][:_MOST_LINES] if self._judged else []:
            word = key if isinstance(key, str) else shown(key)
            unused = [known for known in self._known if known not in self.data]
            synonym = _SYNONYMS.get(word.lower().replace("f_y", "fy"))
            guess = synonym if synonym in unused else nearest(word, unused) or nearest(word, self._known, 0.8)
            if word in homes and guess not in missing:
                mend = f"Move it {homes[word]}."
            elif guess:
                mend = f"Did you mean {guess}?"
                missing.pop(guess, None)
            else:
                mend = f"Remove it, or use one of: {', '.join(self._known)}."
            yield f"{self.name(one_line(word))}: unknown key. {mend}"
        yield from (f"{self.name(key)}: missing. {mend}" for key, mend in missing.items())
        yield from self._errors

    def finish(self, source: str) -> None:
        """Raise one `InputError` with a line for each mistake, if there is any."""
        tables = list(self._family())
        homes = {
            key: f"to [{table.path}]" if table.path else "to the top of the file, above the first [table]"
            for table in sorted(tables, key=lambda table: bool(table._missing))
            if table.path.isidentifier() or not table.path
            for key in table._known
            if key not in table.data
        }
        lines = list(dict.fromkeys(line for table in tables for line in table._mistakes(homes)))
        if len(lines) > _MOST_LINES:
            lines[_MOST_LINES:] = [f"and {len(lines) - _MOST_LINES:,} more mistakes. Mend these first."]
        if lines:
            raise InputError("\n".join(f"{source}: {line}" for line in lines))
