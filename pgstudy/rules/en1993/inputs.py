"""What is said of the inputs under the Eurocode: in a report, and where one is refused."""

import math

from pgstudy.mechanics.material import Material
from pgstudy.rules.en1993.settings import USES, Settings
from pgstudy.rules.en1993.steel import GRADES, THICKNESSES
from pgstudy.rules.extras import Quantity
from pgstudy.rules.fatigue import Fatigue
from pgstudy.rules.welds import Weld

NO_STAGES = (
    "is for steel alone, and composite action is EN 1994's. Give the deck and the traffic as dead and live "
    "[[loads]], and the bracing as unbraced_length in [span]."
)
NO_ELECTRODE = "EN 1993-1-8 takes a weld's strength from the steel that it joins."
SYMBOLS = (
    "The web's depth is h_w, its thickness t_w and a panel's length a. The subscripts c and t mark the compressed "
    "flange and the other, Ed a design force and Rd a design resistance."
)


def described(
    code: Settings, material: Material, weld: Weld, fatigue: Fatigue | None, quantity: Quantity
) -> dict[str, str]:
    steel, spacing = float(material.yield_stress), code.end_post_spacing
    strength = f"f_y = {quantity(steel, 'stress')} at every thickness"
    if material.grading:
        name = next((name for name, stress in GRADES.items() if math.isclose(stress, steel)), "A grade")
        bands = (f"{quantity(material.yield_at(t), 'stress')} up to {quantity(t, 'length')}" for t in THICKNESSES)
        strength = f"{name}, with f_y by thickness: {', '.join(bands)}"
    factors = {"γ_G": code.gamma_g, "γ_Ginf": code.gamma_g_inf, "γ_Q": code.live_factor}
    factors |= {"ξ": code.xi} if code.combination == "6.10ab" else {}
    factors |= {"γ_M0": code.gamma_m0, "γ_M1": code.buckling_factor, "γ_M2": code.gamma_m2}
    factors |= {"γ_Mf": code.gamma_mf} if fatigue else {}
    apart = quantity(spacing, "length") if spacing else "a tenth of the web's depth"
    facts = {}
    if fatigue:
        varies = ", on the curve for variable amplitude" * (code.variable_amplitude and code.lorries is None)
        facts["Fatigue details"] = f"EN 1993-1-9, with web-to-flange welds of category {code.weld_category:g}{varies}"
    facts |= {
        "Use": USES[code.use].title,
        "Steel": f"{strength}; E = {quantity(material.elastic_modulus, 'stress')}, ν = {material.poisson:g}",
        "Partial factors": ", ".join(f"{symbol} = {value:g}" for symbol, value in factors.items()),
        "Shear factor": "η = 1.2 up to S460, and 1 above" if code.eta is None else f"η = {code.eta:g}",
        "End posts": f"rigid, with their two pairs {apart} apart" if code.end_post == "rigid" else "not rigid",
        "Loads act at": f"the {code.load_height}",
    }
    if serving := code.in_service(fatigue is not None):
        facts["In service"] = "; ".join(combination.name for combination in serving)
    if not weld.full_penetration:
        leg = "sized for their load" if weld.leg is None else f"with legs of {quantity(weld.leg, 'length')}"
        facts["Flange-web welds"] = f"a pair of fillets {leg}"
    return facts


def fatigue_life(code: Settings, quantity: Quantity) -> str:
    if code.lorries is None:
        return ""
    if code.lorries == math.inf:
        return "λ_max of EN 1993-2, which holds for any traffic"
    lorries = f"{code.lorries:,.0f} lorries a year of {quantity(code.lorry_weight, 'force')}".replace(",", " ")
    return f"λ of EN 1993-2, for {lorries}, a life of {code.design_life:g} years and λ_4 = {code.lambda_4:g}"
