"""Design rules: one interface (`base.RuleSet`), and one package for each code."""

from pgstudy.rules import aashto, aisc360, en1993
from pgstudy.rules.base import RuleSet
from pgstudy.rules.basler import Basler

RULE_SETS: dict[str, RuleSet] = {
    rules.name: rules for rules in (Basler(), aisc360.LRFD, aisc360.ASD, aashto.LRFD, en1993.EN1993)
}
"""By the name that a study gives as `rules`."""
