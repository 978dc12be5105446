"""6.10.3.2: the bare steel in flexure while the deck is wet, with the lateral bending from overhang brackets."""

import numpy as np

from pgstudy.rules.aashto import formulas
from pgstudy.rules.aashto.flange import Flanges
from pgstudy.rules.base import Check, only_where
from pgstudy.rules.working import Working

_NAME, _COMPRESSION = "construction", "6.10.3.2.1"


def bracket_moment(flanges: Flanges) -> Working | None:
    """M_ℓ in each flange, by C6.10.3.4.1; None where there are no brackets."""
    actions, depth = flanges.bent.actions, flanges.section.depth
    bridge, state = actions.staging.bridge, actions.state
    if not (bridge and bridge.brackets and actions.staging.position == "exterior"):
        return None
    brackets = bridge.brackets
    given = Working.of(
        flow={"w_u": state.dead * brackets.dead + state.construction * brackets.construction},
        force={"P_u": state.construction * brackets.machine},
        length={"e": bridge.overhang, "h": np.minimum(brackets.depth or depth, depth), "L_b": flanges.bent.length},
    )
    moment = given["e"] / given["h"] * given["L_b"] * (given["w_u"] * given["L_b"] / 12 + given["P_u"] / 8)
    line = "M_ℓ = {e}/{h}·({w_u}·{L_b}²/12 + {P_u}·{L_b}/8) | brackets that reach out e and down h, C6.10.3.4.1"
    return given.then(line, moment, "moment")


def _has_steps(flanges: Flanges) -> bool:
    """An array of girders has none."""
    return len(flanges.bent.spots.pieces) > 1 and not flanges.bent.spots.ndim


def lateral_stress(flanges: Flanges, compressed: bool, symbol: str = "f_ℓ") -> Working | None:
    """f_ℓ, as that `symbol`."""
    if (working := bracket_moment(flanges)) is None:
        return None
    plate, f = (flanges.compressed, "c") if compressed else (flanges.tensioned, "t")
    working = working.given(length={f"b_f{f}": plate.width, f"t_f{f}": plate.thickness})
    line, stress = f"6·{{M_ℓ}}/({{t_f{f}}}·{{b_f{f}}}²)", 6 * working["M_ℓ"] / (plate.area * plate.width)
    if not compressed:
        return working.then(f"{symbol} = {line}", stress, "stress")
    working = (working + flanges.elastic_buckling).given(stress={"f_max": flanges.bent.largest_compression})
    with np.errstate(divide="ignore"):
        limit = 1.1 * working["L_p"] * np.sqrt(working["C_b"] * flanges.f_yc / working["f_max"])
    factor = formulas.amplifier(working["f_max"], working["F_e"], working["L_b"], limit)
    working = working.then(
        "L_1 = 1.1·{L_p}·√({C_b}·{F_yc}/{f_max}) | f_max is the largest f_bu between the braces", limit, "length"
    ).then(
        "AF = (1 if {L_b} ≤ {L_1}, else ∞ if {f_max} ≥ {F_e}, else max(0.85/(1 − {f_max}/{F_e}), 1)) | 6.10.1.6", factor
    )
    spots, unbraced = flanges.bent.spots, flanges.bent.unbraced
    if unbraced and _has_steps(flanges):
        working = working.given(ratio={"AF_b": spots.over_segment(np.where(unbraced.counts, factor, 1.0))})
        line = f"max({{AF}}, {{AF_b}})·{line} | AF_b is that of the weakest section between the braces"
        factor = np.maximum(factor, working["AF_b"])
    else:
        line = f"{{AF}}·{line}"
    return working.then(f"{symbol} = {line}", np.where(stress > 0, factor, 1.0) * stress, "stress")


def _against(
    flanges: Flanges, stress: Working, across: Working | None, part: int, limit: Working, number: str, subject: str
) -> Check:
    """f_bu with this `part` of any f_ℓ, against the symbol that `limit` ends in."""
    capacity, demand = limit.lines[-1].partition(" = ")[0], "f_bu"
    if across is not None:
        line, demand = f"f = {{f_bu}} + {{f_ℓ}}{f'/{part}' * (part > 1)}", "f"
        stress = (stress + across).then(line, stress["f_bu"] + across["f_ℓ"] / part, "stress")
    return flanges.check(stress + limit, _NAME, number, subject, demand, capacity)


def checks(flanges: Flanges) -> list[Check]:
    """All but lateral-torsional buckling."""
    found = []
    for compressed, stress, number in (
        (False, flanges.tension, "6.10.3.2.2"),
        (True, flanges.compression, _COMPRESSION),
    ):
        across, side = lateral_stress(flanges, compressed), flanges.side(compressed)
        found.append(
            _against(flanges, stress, across, 1, flanges.yielding("F_n", compressed), number, f"yielding of the {side}")
        )
        if across is not None:
            steel = "F_yc" if compressed else "F_yt"
            limit = (across + flanges.sizes).then(f"F_ℓ = 0.6·{{{steel}}}", 0.6 * flanges.sizes[steel], "stress")
            found.append(flanges.check(limit, _NAME, "6.10.1.6", f"lateral bending of the {side}", "f_ℓ", "F_ℓ"))
    found.append(
        _against(flanges, stress, across, 3, flanges.local_buckling, _COMPRESSION, "local buckling of the flange")
    )
    if np.any(slender := flanges.excess_slenderness > 0):
        web = _against(
            flanges, stress, None, 1, flanges.bend_buckling(flanges.web), _COMPRESSION, "bend-buckling of the web"
        )
        found += only_where(slender, web)
    return found


def lateral(flanges: Flanges) -> Check:
    """Against the largest stresses between the braces."""
    across = lateral_stress(flanges, True, "f_ℓs" if _has_steps(flanges) else "f_ℓ")
    if across is not None and _has_steps(flanges):
        largest = flanges.bent.spots.over_segment(across["f_ℓs"])
        across = across.given(stress={"f_ℓb": largest})
        across = across.then("f_ℓ = max({f_ℓs}, {f_ℓb}) | f_ℓb is the largest between the braces", largest, "stress")
    stress, limit = Working.of(stress={"f_bu": flanges.bent.largest_compression}), flanges.lateral_buckling
    return _against(flanges, stress, across, 3, limit, _COMPRESSION, "lateral-torsional buckling")
