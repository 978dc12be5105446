"""The rule sets of one study."""

from typing import NamedTuple

from pgstudy.rules import RuleSet
from pgstudy.rules.extras import extras_of
from pgstudy.study.keys import Keys


class Codes(NamedTuple):
    """A study's rules, and any that a sweep compares them with."""

    rules: RuleSet
    compare: RuleSet | None = None
    further: tuple[RuleSet, ...] = ()

    @property
    def every(self) -> list[RuleSet]:
        return [each for each in (self.rules, self.compare, *self.further) if each]


def refuse_electrode(keys: Keys, codes: Codes) -> None:
    """Where the study's only rules have no use for one."""
    if codes.compare is None and (reason := extras_of(codes.rules).why_no_electrode):
        keys.refuse("electrode", f"{reason} Remove it.")
