"""What a rule set may add to the checks that all of them have."""

from collections.abc import Callable, Iterable, Mapping
from typing import ClassVar

from pgstudy.arrays import Real
from pgstudy.mechanics.actions import Actions, Combination, Forces
from pgstudy.mechanics.loads import Loading
from pgstudy.mechanics.material import ELASTIC_MODULUS, Material
from pgstudy.mechanics.section import Plate, Section
from pgstudy.mechanics.stretches import Panels
from pgstudy.rules.base import Check
from pgstudy.rules.fatigue import Fatigue
from pgstudy.rules.welds import Weld

Quantity = Callable[[float, str], str]
"""Writes a value of some dimension in a report's units."""


class Extras:
    """A rule set's `extras`. This one adds nothing; a code gives a subclass."""

    by_flange: ClassVar[bool] = False
    """Whether `proportions` holds for the compressed flange alone, and so must be asked again for hogging."""
    has_hybrids: ClassVar[bool] = False
    """Whether the code has its own rules for a weaker web, in place of AASHTO's."""
    has_web_rule: ClassVar[bool] = False
    """Whether it has its own rule for a breathing web, so that a study must ask for the plate solver's."""
    itemized: ClassVar[bool] = False
    """Whether a report shows every clause at its own worst place, and not only the worst of each name."""
    sliding: ClassVar[tuple[str, ...]] = ()
    """Checks of panels, beside "interaction", that can be worst away from the greatest shear."""
    elastic_modulus: ClassVar[float] = ELASTIC_MODULUS
    grades: ClassVar[Mapping[str, float]] = {}
    """Steels by name, each with its nominal yield stress."""
    usual_stock: ClassVar[str] = "US"
    """The name of the stock that sizes a checked girder's stiffeners, unless the study names one."""
    why_no_stages: ClassVar[str] = ""
    """To follow the rules' name, where a study gives a deck: the code's own reason for refusing it."""
    why_no_electrode: ClassVar[str] = ""
    """Where the code has no use for an electrode's strength."""
    symbols: ClassVar[str] = ""
    """What a report says of the notation in its calculations."""
    uses_residual_stress: ClassVar[bool] = True

    def plain_grade(self, name: str) -> str:
        """The key in `grades` of a name in capitals, if it has one. An `InputError`'s message follows the name."""
        return name

    def graded(self, material: Material) -> Material:
        """The same, where its yield stress is the nominal one of one of the `grades`."""
        return material

    def in_panels(self) -> tuple[Combination, ...]:
        """Further combinations, of service loads, for `RuleSet.panel`."""
        return ()

    def in_service(self, has_fatigue: bool) -> tuple[Combination, ...]:
        """Those for `service`."""
        return ()

    def service(
        self, section: Section, material: Material, actions: Actions, forces: Forces, x: Real, local: Real
    ) -> list[Check]:
        """Of the `forces` at places along the girder. `local` is the stress under any load on the bare web."""
        return []

    def fatigue(self, settings: Fatigue, loading: Loading) -> Fatigue:
        """The study's settings, with the code's own details."""
        return settings

    def strut(
        self, section: Section, material: Material, panels: Panels, plate: Plate, neighbour: Real, load: Real
    ) -> list[Check]:
        """ "stiffener_area", as `RuleSet.stiffener` has it, where the pair is a column that also takes a `load`.

        Its capacity is `strut_area`, and the load adds `area_for` to its demand.
        """
        return []

    def strut_area(self, section: Section, material: Material, plate: Plate) -> Real:
        return 2 * plate.area

    def area_for(self, force: Real, material: Material) -> Real:
        return 0.0

    def not_checked(self, loading: Loading) -> dict[str, str]:
        return {}

    def assumptions(self, fatigue: Fatigue | None) -> Iterable[str]:
        return ()

    def described(self, material: Material, weld: Weld, fatigue: Fatigue | None, quantity: Quantity) -> dict[str, str]:
        """A report's inputs by their labels, where the code adds to them or words them its own way."""
        return {}

    def fatigue_life(self, quantity: Quantity) -> str:
        """What takes the place of a number of cycles, if anything does."""
        return ""

    def warnings(self, loading: Loading, fatigue: Fatigue | None) -> Iterable[str]:
        """That hold for any girder."""
        return ()

    def plate_warnings(self, sections: Section, material: Material) -> Iterable[str]:
        return ()


_NONE = Extras()


def extras_of(rules: object) -> Extras:
    return getattr(rules, "extras", _NONE)
