"""The AASHTO LRFD Bridge Design Specifications, 10th edition, for straight welded I-girders."""

from pgstudy.rules.aashto.ruleset import LRFD, Aashto

__all__ = ["LRFD", "Aashto"]
