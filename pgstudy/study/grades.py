"""Steels by name, under rules that have grades."""

import math
from typing import NamedTuple

from pgstudy.errors import InputError
from pgstudy.mechanics.material import Material
from pgstudy.rules import RULE_SETS, RuleSet
from pgstudy.rules.extras import Extras, extras_of
from pgstudy.study import limits
from pgstudy.study.keys import Keys, spelling
from pgstudy.study.wording import choose_from, shown


def is_name(raw: object) -> bool:
    """Whether a value is meant for a grade's name, and not for a stress."""
    return isinstance(raw, str) and raw.strip()[:1].isalpha()


class Grades(NamedTuple):
    """Those of a study's rules, or else of the rules that it is compared with."""

    extras: Extras = Extras()

    @classmethod
    def of(cls, *rules: RuleSet | None) -> "Grades":
        return next((cls(extras) for extras in map(extras_of, rules) if extras.grades), cls())

    def given(self, keys: Keys) -> bool:
        """Whether the table has a `grade`. Under rules with none, the key is not offered as a mend."""
        return (bool(self.extras.grades) or "grade" in keys.data) and keys.has("grade")

    def plain(self, text: str) -> str:
        """The name less its spaces, in capitals, and without a suffix that changes no strength."""
        try:
            return self.extras.plain_grade(spelling(text).upper())
        except InputError as error:
            raise InputError(f"{shown(text)} {error}") from None

    def stress_of(self, raw: object) -> float:
        """The nominal yield stress. Raises `InputError`."""
        known = self.extras.grades
        if not known:
            others = " or ".join(shown(name) for name, rules in RULE_SETS.items() if extras_of(rules).grades)
            raise InputError(
                f"these rules know no steel by its name. Give its yield_stress, or write rules = {others}."
            )
        if isinstance(raw, str) and (name := self.plain(raw[: limits.QUANTITY_LENGTH])) in known:
            return known[name]
        raise InputError(f"{shown(raw)} is not known. Choose from {', '.join(known)}, or give a yield_stress instead.")

    def value(self, keys: Keys, key: str, raw: object) -> float:
        with keys.at(key):
            stress = self.stress_of(raw)
            keys.reading.systems.setdefault("material.yield_stress", "SI")
            return stress
        return math.nan

    def read(self, keys: Keys) -> float:
        """The nominal yield stress of a table's `grade`."""
        raw = keys.get("grade")
        if keys.has("yield_stress") and self.extras.grades:
            keys.fail("yield_stress", "grade and yield_stress are both given. Keep one of them.")
        keys.resolved["grade"] = raw.strip() if isinstance(raw, str) else raw
        return self.value(keys, "grade", raw)

    def read_axis(self, keys: Keys) -> tuple[float, ...]:
        """Those of the `grade` of a chart or a grid, rising and without repeats."""
        keys.refuse("yield_stress", "grade and yield_stress are both given. Keep one of them.")
        if keys.get("grade") == []:
            keys.fail("grade", f"the list is empty. {choose_from(None, self.extras.grades)}")
        found: dict[float, str] = {}
        for label, raw in keys.items("grade", limits.GRADES):
            if not math.isnan(stress := self.value(keys, label, raw)):
                found.setdefault(stress, raw.strip())
        keys.resolved["grade"] = [found[stress] for stress in sorted(found)]
        return tuple(sorted(found))

    def yield_at(self, nominal: float, thickness: float) -> float:
        return float(self.extras.graded(Material(nominal)).yield_at(thickness))

    def name_of(self, nominal: float) -> str:
        return next(name for name, stress in self.extras.grades.items() if math.isclose(stress, nominal))
