"""Loads on the bare web, and the fillets between web and flanges: EN 1993-1-8 4.5.3.3 and EN 1993-1-5 9.3.5."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import ClassVar

import numpy as np

from pgstudy.arrays import Real
from pgstudy.mechanics.loads import Axles
from pgstudy.mechanics.material import Material
from pgstudy.mechanics.section import Section
from pgstudy.mechanics.stretches import Panels
from pgstudy.rules import wheels
from pgstudy.rules.base import Check, at_most
from pgstudy.rules.details import Details, Patch
from pgstudy.rules.en1993 import patch, steel
from pgstudy.rules.en1993.settings import Settings
from pgstudy.rules.en1993.web import Web, web_shear
from pgstudy.rules.welds import THROATS, Flow, Weld, whole_steps
from pgstudy.rules.working import Working
from pgstudy.units import INCH

LEAST_THROAT = 3 / INCH


@dataclass(frozen=True)
class EurocodeDetails(Details):
    """The Eurocode has no rule for the web's sidesway, so that stays AISC 360's."""

    lrfd: bool = True
    code: Settings = field(kw_only=True)
    spread: ClassVar[float] = 2.0
    bears_by_panel: ClassVar[bool] = True

    def web_bearing(
        self, section: Section, material: Material, force: Real, length: Real, leg: Real, from_end: Real
    ) -> list[Check]:
        """It depends on the stiffeners, so it is `in_panels`."""
        return []

    def wheel_length(self, section: Section, load: Axles) -> Real:
        """EN 1993-6 6.5.2: s_s."""
        if load.bearing_length is not None:
            return load.bearing_length
        return np.maximum(wheels.effective_length(section, load) - 2 * section.top.thickness, 0.0)

    def in_panels(
        self, section: Section, material: Material, panels: Panels, patches: Callable[[Section], Iterable[Patch]]
    ) -> list[Check]:
        web = Web(section, material, panels, self.code)
        return patch.checks(web, patches(web.section))

    def panel_flow(self, section: Section, material: Material, panels: Panels) -> Real:
        known = web_shear(section, material, panels.length, panels.is_end, self.code)
        full = known["η"] * known["V_y"] / known["γ_M1"]
        return np.where(at_most(panels.shear, known["V_bw,Rd"]), 0.0, np.maximum(full, panels.shear))

    def _strength(self, section: Section, material: Material) -> Working:
        """f_vw,d, by the weakest plate. A given f_u is that of the study's own steel."""
        plates = section.top.thickness, section.thickness, section.bottom.thickness
        options = map(steel.for_welding, section.steels_of(material), plates)
        tensile, correlation = (np.array(np.broadcast_arrays(*values)) for values in zip(*options, strict=True))
        if given := material.tensile_strength:
            tensile = np.minimum(tensile, given) if section.steels else given + 0 * tensile
        weakest = (tensile / correlation).argmin(axis=0)
        tensile, correlation = (np.choose(weakest, one) for one in (tensile, correlation))
        known = Working.of(stress={"f_u": tensile}, ratio={"β_w": correlation, "γ_M2": self.code.gamma_m2})
        return known.then(
            "f_vw,d = {f_u}/(√3·{β_w}·{γ_M2})", tensile / (np.sqrt(3) * correlation * self.code.gamma_m2), "stress"
        )

    def _force(self, section: Section, flow: Flow) -> Working:
        """q_Ed."""
        given = Working.of(
            force={"V_Ed": flow.shear}, length={"h_w": section.depth}, flow={"p": flow.wheel + flow.point}
        )
        line = (
            "q_Ed = √(({V_Ed}/{h_w})² + {p}²) | p is under a load on the flange; beyond V_bw,Rd, V_Ed is "
            "η·f_yw·h_w·t_w/(√3·γ_M1)"
        )
        return given.then(line, np.hypot(flow.shear / section.depth, given["p"]), "flow")

    def leg(self, section: Section, material: Material, weld: Weld, flow: Flow, step: float) -> Real:
        throats = np.maximum(
            self._force(section, flow)["q_Ed"] / self._strength(section, material)["f_vw,d"], 2 * LEAST_THROAT
        )
        return whole_steps(throats / THROATS, step)

    def weld(self, section: Section, material: Material, weld: Weld, leg: Real, flow: Flow) -> list[Check]:
        """One of full penetration is as strong as the web."""
        if weld.full_penetration:
            return []
        throat = Working.of(length={"w": leg}).then(
            "a = {w}/√2 | the throat of a fillet whose leg is w", THROATS * leg / 2, "length"
        )
        known = throat + self._strength(section, material) + self._force(section, flow)
        known = known.then("q_Rd = 2·{a}·{f_vw,d}", 2 * known["a"] * known["f_vw,d"], "flow")
        found = [known.check("weld", "EN 1993-1-8 4.5.3.3 and EN 1993-1-5 9.3.5, two fillets", "q_Ed", "q_Rd")]
        if weld.leg is not None:
            least = throat.given(length={"a_min": LEAST_THROAT})
            found.append(least.check("weld", "EN 1993-1-8 4.5.2, least throat", "a_min", "a").when_failing())
        return found
