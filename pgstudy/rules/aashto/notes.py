"""What a check under these rules says that it assumes, and that it leaves out."""

from pgstudy.mechanics.bridge import Bridge, Deck
from pgstudy.mechanics.loads import Loading
from pgstudy.rules.aashto.distribution import credited_skew

ASSUMPTIONS = (
    "The rules are those of the 10th edition (2024), with η = 1. They were not read from the specification itself: "
    "the documentation says which have no outside check.",
    "The girder is straight, and has no longitudinal stiffeners. Braces are cross-frames, each with a pair of "
    "connection plates that stiffen the web.",
    "Stiffeners are pairs. Bearing stiffeners are fitted to the flange, and each plate loses 1½ in (38 mm) of its "
    "contact to the corner clip.",
    "While the deck is wet, only the cross-frames hold the top flange.",
    "Welds, and loads on the bare web, are checked by AISC 360-22, in LRFD.",
)

WORDS = {
    "dead_steel": "DC1",
    "dead_composite": "DC2",
    "surfacing": "DW",
    "live": "LL+IM",
    "construction": "CL",
    "traffic": "HL-93",
    "symbols": "The web's depth is D, its thickness t_w and a panel's length d_o. The subscripts c and t mark the "
    "flange in compression and in tension. M_D1, M_D2 and M_L are the factored DC1, DC2 + DW and live moments, "
    "positive in the sense that is checked, and S_c1 to S_t3 are the moduli that they act on.",
}


def assumptions(loading: Loading, bridge: Bridge | None, deck: Deck | None) -> list[str]:
    lines = []
    if bridge:
        reduces = credited_skew(bridge, deck.thickness if deck else None)
        lines += [
            "HL-93 is the truck or the tandem with 33% impact, and the lane load; at piers also 90% of two trucks and "
            "the lane. Axles that relieve are dropped.",
            "K_g is the mean over the span, or over both spans at a pier. Skew raises every shear and reaction"
            + (", and lowers the moments." if reduces else ", and the moments take no credit for it."),
        ]
        lines += ["With no adtt, details are checked for infinite life."] * (bridge.adtt is None)
    if deck and deck.composite:
        lines.append(
            "Studs run along the whole girder, which is not shored. Forces take the deck as uncracked. Stresses in "
            "hogging take the steel and the bars, unless the rules let the slab count."
        )
    if deck and deck.self_weight:
        lines.append(
            "The slab is weighed over the girder's share of the deck, and the haunch over its widest top flange."
        )
    if loading.pours:
        lines.append("Every pour bears on the bare steel, with no help from those that have hardened.")
    if loading.piers:
        lines.append(
            "A step between braces follows the 9th edition's rule, since the 10th's Appendix D6.6 was not found."
        )
    return lines


def not_checked(loading: Loading, bridge: Bridge | None, deck: Deck | None) -> dict[str, str]:
    left_out = {
        "splices": "Bolted field splices, and their holes.",
        "cross_frames": "The cross-frames themselves, and their connections.",
        "wind": "Wind, on the finished bridge and during construction, and lateral bending from skew.",
        "appendix_a6": "Appendix A6, which can only add resistance in hogging and without a deck.",
        "appendix_b6": "Appendix B6, the redistribution of moments from piers, which can only help.",
        "bearings": "The bearings themselves.",
        "erection": "Stability during shipping and lifting, before the cross-frames are in place.",
    }
    if deck:
        left_out["deck"] = "The slab's own design, and the studs' length and cover."
    if deck and deck.composite and loading.pours:
        left_out["deck_during_pours"] = "Tension in the hardened deck while the rest is cast (6.10.1.7)."
    if bridge is None or ("exterior" in bridge.positions and bridge.brackets is None):
        left_out["overhang_brackets"] = "Lateral bending of an outer girder's flanges: the study gives no brackets."
    if loading.piers and not loading.pours:
        left_out["pour_sequence"] = "The study gives no pours, so the whole deck is cast at once."
    if bridge is None:
        left_out["traffic"] = "HL-93 and the fatigue truck: the study has no [bridge], so only its own loads act."
    return left_out
