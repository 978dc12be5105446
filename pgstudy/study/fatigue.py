"""The [fatigue] of a study."""

from pgstudy.rules.fatigue import CATEGORIES, Fatigue
from pgstudy.study import measures
from pgstudy.study.keys import Keys
from pgstudy.study.web import read_shape, read_tolerance


def read_fatigue(
    keys: Keys, *, staged: bool, on_bridge: bool, has_live_loads: bool, web_limited: bool, has_web_rule: bool = False
) -> Fatigue:
    """Rules that are `staged` always have a rule for the web. `web_limited` is for a limit on its deflection."""
    usual, has_web_rule = Fatigue(), has_web_rule or staged
    if on_bridge:
        keys.refuse("cycles", "a bridge's trucks set its life. Remove it, and give adtt in [bridge] for a finite one.")
    fatigue = Fatigue(
        usual.cycles if on_bridge else keys.number("cycles", measures.CYCLES, usual.cycles),
        keys.number("live_fraction", measures.LIVE_FRACTION, usual.live_fraction),
        keys.choice("web_category", CATEGORIES, usual.web_category),
        keys.optional("web_stress_range", measures.STRESS_RANGE),
        read_tolerance(keys) or keys.number("imperfection", measures.OUT_OF_FLAT, float(usual.imperfection)),
        read_shape(keys),
        # Stored searches are recognised by their resolved study, and older ones lack this key.
        keys.flag("solver", not has_web_rule) if has_web_rule or keys.has("solver") else True,
    )
    if on_bridge and not has_live_loads:
        keys.idle("live_fraction", "it has no effect: it is for live [[loads]], not for the bridge's fatigue truck.")
    if not fatigue.solver:
        unsolved = "it has no effect while solver is false"
        for key in ("web_category", "web_stress_range"):
            keys.idle(key, f"{unsolved}. Write solver = true, or remove it.")
        for key in () if web_limited else ("imperfection", "imperfection_shape"):
            keys.idle(key, f"{unsolved} and web_deflection has no limit. Write solver = true, or remove it.")
    return fatigue
