"""Eurocode 3, first generation: welded steel I-girders with transverse stiffeners and no composite action."""

from pgstudy.rules.en1993.ruleset import EN1993, Eurocode
from pgstudy.rules.en1993.settings import Settings

__all__ = ["EN1993", "Eurocode", "Settings"]
