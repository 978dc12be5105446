"""The keys for the welds between web and flanges."""

from collections.abc import Iterable

from pgstudy.mechanics.material import Material
from pgstudy.rules.welds import Weld
from pgstudy.study import measures
from pgstudy.study.codes import Codes, refuse_electrode
from pgstudy.study.keys import Keys, spelling

FULL_PENETRATION = "full penetration"
KEYS = ("weld", "electrode")
_GROOVE = {spelling(name) for name in (FULL_PENETRATION, "complete joint penetration", "CJP")}


def read_weld(keys: Keys, codes: Codes | None = None) -> Weld:
    if codes:
        refuse_electrode(keys, codes)
    raw, electrode = keys.get("weld"), keys.optional("electrode", measures.ELECTRODE) or Weld().electrode
    if not measures.is_word(raw):
        return Weld(keys.optional("weld", measures.WELD_LEG), electrode=electrode)
    if spelling(raw) not in _GROOVE:
        keys.fail("weld", f'give the fillets\' leg with its unit, or "{FULL_PENETRATION}". Leave it out to size them.')
    elif keys.has("electrode"):
        keys.warn("electrode", "it has no effect: a weld of full penetration is taken to be as strong as the web.")
    keys.resolved["weld"] = FULL_PENETRATION
    return Weld(full_penetration=True, electrode=electrode)


def check_tensile_strength(root: Keys, material: Material, webs: Iterable[float], mend: str) -> None:
    """It belongs to one steel, and would flatter a weaker one. `webs` are the yield stresses that the web can have."""
    usual = float(material.yield_stress)
    if material.tensile_strength and any(abs(stress - usual) > 1e-9 * usual for stress in webs):
        root.fail("material.tensile_strength", f"it holds for one steel, and the web can be of another. {mend}")
