"""Design rules: one interface (`base.RuleSet`), and one package for each code."""

from pgstudy.rules import aashto, aisc360
from pgstudy.rules.base import RuleSet
from pgstudy.rules.basler import Basler

RULE_SETS: dict[str, RuleSet] = {rules.name: rules for rules in (Basler(), aisc360.LRFD, aisc360.ASD, aashto.LRFD)}
"""By the name that a study gives as `rules`."""
