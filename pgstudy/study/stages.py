"""What a study's rules take: only some build a girder in stages, and those do not take every load."""

from typing import NamedTuple

from pgstudy.rules import RULE_SETS, RuleSet
from pgstudy.rules.base import stages_of
from pgstudy.rules.extras import extras_of
from pgstudy.study.keys import Keys
from pgstudy.study.wording import shown

TABLES = ("bridge", "deck")


def rules_with_stages() -> list[str]:
    return [name for name, rules in RULE_SETS.items() if stages_of(rules) is not None]


class Staging(NamedTuple):
    """`staged` names a rule set of the study that has stages. If one has none, `refusal` says so, with the mend."""

    staged: str = ""
    refusal: str = ""

    @classmethod
    def of(cls, rules: RuleSet, compare: RuleSet | None = None, *further: RuleSet) -> "Staging":
        staged = refusal = ""
        for key, each in (*(("compare", one) for one in (*further, compare)), ("rules", rules)):
            if each is not None and stages_of(each) is not None:
                staged = shown(each.name)
            elif each is not None and (reason := extras_of(each).why_no_stages):
                refusal = f"{key} = {shown(each.name)} {reason}"
            elif each is not None:
                others = [name for name in rules_with_stages() if key == "rules" or name != rules.name]
                mend = f"write {key} = {' or '.join(map(shown, others))}" if others else f"remove {key}"
                those = "" if others else f" Only {' and '.join(map(shown, rules_with_stages()))} can."
                refusal = f"{key} = {shown(each.name)} does not build a girder in stages.{those} Remove it, or {mend}."
        return cls(staged, refusal)

    def takes(self, keys: Keys, key: str) -> bool:
        """Whether a key that needs stages is given and can be used. If it cannot, that is a mistake."""
        if self.refusal:
            keys.refuse(key, f"it cannot be used, since {self.refusal}")
        return not self.refusal and keys.has(key)
