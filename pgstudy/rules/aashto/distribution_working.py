"""The distribution factors, written out for a reader. The values are those of `distribution`."""

import numpy as np

from pgstudy.mechanics.bridge import Bridge
from pgstudy.rules.aashto import distribution
from pgstudy.rules.aashto.distribution import FOOT
from pgstudy.rules.working import Working

_FEET = {f"{feet:g} ft": feet * FOOT for feet in (9.1, 9.5, 10, 12, 14, 25, 35)}


def written(bridge: Bridge, slab: float | None, position: str, length: float, stiffness: float | None) -> Working:
    """For a span or a pier with this L and K_g. It leaves out a factor that the study gives."""
    count, own = distribution.lanes(bridge.roadway), bridge.distribution
    known = Working.of(
        length={"S": bridge.spacing, "L": length, "d_e": bridge.edge, **_FEET},
        ratio={"N_b": bridge.girders, "N_L": count, "m": distribution.presence(count)},
    )
    if distribution.uses_formulas(bridge):
        known = _factors(known, bridge, slab, position, stiffness)
    if own.deflection is not None:
        return known
    line = "g_Δ = {m}·{N_L}/{N_b} | for deflection, 2.5.2.6.2: m is the multiple presence of all N_L lanes"
    return known.then(line, distribution.for_deflection(bridge))


def _factors(known: Working, bridge: Bridge, slab: float | None, position: str, stiffness: float | None) -> Working:
    if slab and stiffness:
        known = known.given(inertia={"K_g": stiffness}, length={"t_s": slab})
        known = known.then("κ = {K_g}/({L}·{t_s}³)", distribution.stiffness_ratio(stiffness, known["L"], slab))
    else:
        known = known.given(ratio={"κ": 1.0})
    alone, outer, count = distribution.by_lever_alone(bridge, slab), position == "exterior", known["N_L"]
    levers = count if alone or bridge.girders == 3 else int(outer)
    known, lever = _lever_rule(known, bridge, position, levers), [f"{{g_L{i + 1}}}" for i in range(levers)]
    moment = shear = lever
    if not alone:
        known, moment, shear = _formulas(known, bridge, outer, lever)
    if outer:
        known, rigid = _rigid_section(known, bridge), [f"{{g_R{i + 1}}}" for i in range(count)]
    else:
        rigid = []
    known, on_moment, on_shear = _skew(known, bridge, slab)
    spans = None if stiffness is None else np.array([stiffness])
    values, own = distribution.factors(bridge, slab, position, [known["L"]], spans)[0], bridge.distribution
    for line, value, given in zip(
        (
            f"g_M = {on_moment}{_greatest(moment + rigid)} | for moment",
            f"g_V = {on_shear}{_greatest(shear + rigid)} | for shear",
            f"g_Mf = {on_moment}{_greatest(moment[:1] + rigid[:1])}/1.2 | for fatigue: one lane, less its presence",
            f"g_Vf = {on_shear}{_greatest(shear[:1] + rigid[:1])}/1.2 | for the fatigue truck's shear",
        ),
        values,
        (own.moment, own.shear, own.fatigue, own.fatigue_shear or own.fatigue),
        strict=True,
    ):
        known = known.then(line, value[0]) if given is None else known
    return known


def _greatest(terms: list[str]) -> str:
    return f"max({', '.join(terms)})" if len(terms) > 1 else terms[0]


def _formulas(known: Working, bridge: Bridge, outer: bool, lever: list[str]) -> tuple[Working, list[str], list[str]]:
    """With the terms for moment and for shear: that for one lane, and any for more."""
    moments = distribution.interior_moment(bridge.spacing, known["L"], known["κ"])
    shears, ratios = distribution.interior_shear(bridge.spacing), distribution.exterior_ratios(bridge.edge)
    inner = " of an interior girder" * outer
    moment = ["{g_L1}", "{e_M}·{g_M2}"] if outer else ["{g_M1}", "{g_M2}"]
    shear = ["{g_L1}", "{e_V}·{g_V2}"] if outer else ["{g_V1}", "{g_V2}"]
    if bridge.girders == 3:
        shear = [lever[0], _greatest(lever[1:] or lever)]
        moment = [one if one == other else f"min({one}, {other})" for one, other in zip(moment, shear, strict=True)]
    moment, shear = moment[: known["N_L"]], shear[: known["N_L"]]
    lines = {
        "g_M1 = 0.06 + ({S}/{14 ft})^0.4·({S}/{L})^0.3·{κ}^0.1 | Table 4.6.2.2.2b-1, one lane": moments[0],
        "g_M2 = 0.075 + ({S}/{9.5 ft})^0.6·({S}/{L})^0.2·{κ}^0.1 | Table 4.6.2.2.2b-1, more lanes" + inner: moments[1],
        "e_M = 0.77 + {d_e}/{9.1 ft} | Table 4.6.2.2.2d-1": ratios[0],
        "g_V1 = 0.36 + {S}/{25 ft} | Table 4.6.2.2.3a-1, one lane": shears[0],
        "g_V2 = 0.2 + {S}/{12 ft} − ({S}/{35 ft})² | Table 4.6.2.2.3a-1, more lanes" + inner: shears[1],
        "e_V = 0.6 + {d_e}/{10 ft} | Table 4.6.2.2.3b-1": ratios[1],
    }
    for line, value in lines.items():
        known = known.then(line, value) if line.partition(" = ")[0] in "".join(moment + shear) else known
    return known, moment, shear


def _lever_rule(known: Working, bridge: Bridge, position: str, most: int) -> Working:
    for loaded, value in enumerate(distribution.lever_rule(bridge, position)[:most], start=1):
        arms = distribution.lever_arms(bridge, position, loaded)
        arms = arms[arms < bridge.spacing]
        line = (
            f"g_L{loaded} = {distribution.presence(loaded):g}·({len(arms)} − {{Σa_{loaded}}}/{{S}})/2 | lever rule, "
            f"{loaded} lane{'s' * (loaded > 1)}"
        )
        line += ": m, and the wheels that bear on this girder, each a from it" * (loaded == 1)
        known = known.given(length={f"Σa_{loaded}": arms.sum()}).then(line, value)
    return known


def _rigid_section(known: Working, bridge: Bridge) -> Working:
    girders, trucks = distribution.from_centre(bridge)
    known = known.given(length={"X": girders[-1]}, area={"Σx²": np.square(girders).sum()})
    for loaded, value in enumerate(distribution.rigid_section(bridge), start=1):
        line = (
            f"g_R{loaded} = {distribution.presence(loaded):g}·({loaded}/{{N_b}} + {{X}}·{{Σe_{loaded}}}/{{Σx²}}) | "
            f"rigid section, {loaded} lane{'s' * (loaded > 1)}"
        )
        line += ", C4.6.2.2.2d: from the centre, this girder is X, each girder x and each truck e" * (loaded == 1)
        known = known.given(length={f"Σe_{loaded}": trucks[:loaded].sum()}).then(line, value)
    return known


def _skew(known: Working, bridge: Bridge, slab: float | None) -> tuple[Working, str, str]:
    """With what multiplies the moment, and the shear."""
    if not bridge.skew:
        return known, "", ""
    known = known.given(ratio={"tan θ": np.tan(np.radians(bridge.skew))}).then(
        "c_V = 1 + 0.2·{tan θ}/{κ}^0.3 | skew, Table 4.6.2.2.3c-1", distribution.skew_on_shear(bridge.skew, known["κ"])
    )
    factor = distribution.skew_on_moment(
        distribution.credited_skew(bridge, slab), bridge.spacing, known["L"], known["κ"]
    )
    if factor == 1:
        return known, "", "{c_V}·"
    slope = "{tan θ}" if bridge.skew <= 60 else "(√(3))"
    line = f"c_M = 1 − 0.25·{{κ}}^0.25·√({{S}}/{{L}})·{slope}^1.5 | skew, Table 4.6.2.2.2e-1, from 30° to 60°"
    return known.then(line, factor), "{c_M}·", "{c_V}·"
