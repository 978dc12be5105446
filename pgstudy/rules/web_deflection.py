"""The limit on the web's own sideways deflection. It is the study's, and the same under every rule set."""

from dataclasses import dataclass
from typing import Literal

from pgstudy.arrays import Real
from pgstudy.mechanics.section import Section
from pgstudy.rules.base import Check, Clause

_SOURCE = "Weissberg Eq. 7 by large-deflection finite differences, under dead plus live load; the study's limit"


@dataclass(frozen=True)
class WebDeflection:
    """`value` is a length or, with `of`, the n in b/n or t/n."""

    value: float
    of: Literal["", "b", "t"] = ""

    def check(self, section: Section, deflection: Real, position: Real | None = None) -> Check:
        """A panel's largest added deflection, from the solver or its surface."""
        if not self.of:
            return Check(
                Clause("web_deflection", _SOURCE, "length", ("w_1", "w_max")), deflection, self.value, position
            )
        side = section.depth if self.of == "b" else section.thickness
        clause = Clause("web_deflection", _SOURCE, "length", ("w_1", "w_max"), (f"w_max = {{{self.of}}}/{{n}}",))
        terms = {"length": {str(self.of): side}, "ratio": {"n": self.value}}
        return Check(clause, deflection, side / self.value, position, terms)
