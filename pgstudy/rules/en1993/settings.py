"""What a girder is used for, the factors of a national annex, and EN 1990's combinations."""

from dataclasses import dataclass
from math import inf
from typing import Literal, NamedTuple

from pgstudy.errors import InputError
from pgstudy.mechanics.actions import Combination
from pgstudy.units import KIP


class Use(NamedTuple):
    """The recommended values. Each ψ is a pair: for live loads, and among those for lane loads."""

    title: str
    gamma_q: float
    gamma_m1: float
    psi_0: tuple[float, float]
    psi_1: tuple[float, float]


USES = {
    "building": Use("a building, by EN 1993-1-1", 1.5, 1.0, (1.0, 1.0), (0.9, 0.9)),
    "road": Use("a road bridge, by EN 1993-2", 1.35, 1.1, (0.75, 0.4), (0.75, 0.4)),
    "rail": Use("a rail bridge, by EN 1993-2", 1.45, 1.1, (0.8, 0.8), (0.8, 0.8)),
    "crane": Use("a crane runway, by EN 1993-6", 1.35, 1.0, (1.0, 1.0), (0.9, 0.9)),
}
"""A building's ψ are those for storage, which are the largest."""

REFERENCE_LORRY = 480 / KIP
_ON_LOADS = ("gamma_g", "gamma_g_inf", "gamma_q", "psi_0", "psi_1")


@dataclass(frozen=True)
class InService(Combination):
    """One that is not for strength."""

    is_frequent: bool = False


@dataclass(frozen=True)
class Settings:
    """A factor that is None takes the value that is recommended for the `use`, and η that for the web's steel.

    With "6.10ab" as the `combination`, strength takes the worse of EN 1990's (6.10a) and (6.10b). Loads act at the
    `load_height` of the top flange's face or of the shear centre. The two pairs of a rigid `end_post` are
    `end_post_spacing` apart, or a tenth of the web's depth.

    With `lorries`, a year's number in the slow lane, fatigue goes by the factor λ of EN 1993-2 9.5.2, from their mean
    `lorry_weight`, the `design_life` in years and `lambda_4` for other lanes. An infinite number gives λ_max.
    """

    use: Literal["building", "road", "rail", "crane"] = "building"
    end_post: Literal["non-rigid", "rigid"] = "non-rigid"
    end_post_spacing: float | None = None
    load_height: Literal["top flange", "shear centre"] = "top flange"
    combination: Literal["6.10", "6.10ab"] = "6.10"
    gamma_g: float = 1.35
    gamma_g_inf: float = 1.0
    gamma_q: float | None = None
    xi: float = 0.85
    psi_0: float | None = None
    psi_1: float | None = None
    gamma_m0: float = 1.0
    gamma_m1: float | None = None
    gamma_m2: float = 1.25
    gamma_mf: float = 1.35
    eta: float | None = None
    weld_category: float = 112.0
    variable_amplitude: bool = False
    lorries: float | None = None
    lorry_weight: float = REFERENCE_LORRY
    design_life: float = 100.0
    lambda_4: float = 1.0

    def __post_init__(self) -> None:
        choices = {
            "use": tuple(USES),
            "end_post": ("non-rigid", "rigid"),
            "load_height": ("top flange", "shear centre"),
            "combination": ("6.10", "6.10ab"),
        }
        for name, known in choices.items():
            if getattr(self, name) not in known:
                raise InputError(f"{name} must be one of {', '.join(known)}, not {getattr(self, name)!r}")
        for name, value in vars(self).items():
            if name in choices or value is None or isinstance(value, bool) or (name, value) == ("lorries", inf):
                continue
            if not (0 < value < inf or (value == 0 and name in _ON_LOADS)):
                least = "zero or more" if name in _ON_LOADS else "above zero"
                raise InputError(f"{name} must be a finite number, {least}, not {value}")

    @property
    def live_factor(self) -> float:
        """γ_Q."""
        return USES[self.use].gamma_q if self.gamma_q is None else self.gamma_q

    @property
    def buckling_factor(self) -> float:
        """γ_M1."""
        return USES[self.use].gamma_m1 if self.gamma_m1 is None else self.gamma_m1

    def _psi(self, name: str) -> tuple[float, float]:
        """For live loads, and what lane loads take of that."""
        live, lane = getattr(USES[self.use], name) if (given := getattr(self, name)) is None else (given, given)
        return live, lane / live if live else 1.0

    @property
    def strength(self) -> tuple[Combination, ...]:
        """All live loads lead together. The last is for where the dead load relieves."""
        cases = [("6.10", self.gamma_g, self.live_factor, 1.0)]
        if self.combination == "6.10ab":
            share, lane = self._psi("psi_0")
            cases = [
                ("6.10a", self.gamma_g, share * self.live_factor, lane),
                ("6.10b", self.xi * self.gamma_g, self.live_factor, 1.0),
            ]
        cases.append((cases[-1][0], self.gamma_g_inf, self.live_factor, 1.0))
        return tuple(
            Combination(f"{_sum(dead, live, lane)} ({number})", dead, live, lane=lane)
            for number, dead, live, lane in dict.fromkeys(cases)
        )

    @property
    def characteristic(self) -> InService:
        return InService("characteristic, G + Q")

    @property
    def frequent(self) -> InService:
        share, lane = self._psi("psi_1")
        return InService(f"frequent, {_sum(1.0, share, lane)}", 1.0, share, is_frequent=True, lane=lane)

    def in_service(self, has_fatigue: bool) -> tuple[Combination, ...]:
        """A building has only the limit on the range of stress, and only under fatigue."""
        return (self.frequent,) * has_fatigue if self.use == "building" else (self.characteristic, self.frequent)


def _sum(dead: float, live: float, lane: float) -> str:
    lanes = f", lanes {live * lane:.4g}" * (lane != 1)
    return f"{f'{dead:.4g}' * (dead != 1)}G + {live:.4g}Q{lanes}"
