"""A girder's plates and welds in words."""

from pgstudy.design.results import GirderCheck
from pgstudy.mechanics.section import Section
from pgstudy.report import wording
from pgstudy.report.cutting import FLANGES, Strip, by_size, connection_plates, cutting_list, grade_of, splices, strips
from pgstudy.report.numbers import counted, magnitude, plate_size, quantity, size
from pgstudy.report.wording import Facts, Listing
from pgstudy.units import UnitSystem

_PARTS = {
    "web": "Web",
    "top_flange": "Top flange",
    "bottom_flange": "Bottom flange",
    "stiffener": "Stiffeners",
    "bearing_stiffener": "Bearing stiffeners",
}
_EXTENTS_LISTED, _PLACES_LISTED = 8, 60
"""A summary lists no more than so many plates of one size, or places of stiffeners."""


def named_strips(check: GirderCheck) -> dict[str, list[Strip]]:
    """The web's plates and each flange's, by the part's name. Equal flanges are one part."""
    web, top, bottom = map(strips(check).__getitem__, ("web", *FLANGES))
    return {"Web": web} | ({"Flanges": top} if top == bottom else {"Top flange": top, "Bottom flange": bottom})


def strip_size(strip: Strip, check: GirderCheck, units: UnitSystem) -> str:
    """With its steel, where that is not the study's."""
    problem, thickness = check.problem, strip.plate.thickness
    if strip.yield_stress == problem.material.yield_at(thickness):
        return plate_size(strip.plate, units)
    steel = grade_of(problem, strip.yield_stress, thickness) or quantity(strip.yield_stress, "stress", units)
    return f"{plate_size(strip.plate, units)}, {steel}"


def steel_text(check: GirderCheck, stress: float, thickness: float, units: UnitSystem) -> str:
    """As "S355, 345 MPa", or the yield stress alone."""
    return ", ".join(filter(None, [grade_of(check.problem, stress, thickness), quantity(stress, "stress", units)]))


def steel_facts(check: GirderCheck, units: UnitSystem) -> Facts:
    """Where the yield stress falls with thickness: each one in use, and the thicknesses that have it."""
    if not check.problem.material.grading:
        return []
    found: dict[str, dict[str, None]] = {}
    for cut in sorted(cutting_list(check), key=lambda cut: cut.plate.thickness):
        steel = steel_text(check, cut.yield_stress, cut.plate.thickness, units)
        found.setdefault(steel, {})[size(cut.plate.thickness, units)] = None
    lines = (f"{steel}: {', '.join(sizes)} {units.label('length')} thick" for steel, sizes in found.items())
    return [("Steel", "\n".join(lines))]


def extents(stretches: list[tuple[float, float]], units: UnitSystem, most: int | None = None) -> str:
    """As "0–20, 80–100 ft"."""
    listed = ["–".join(magnitude(x, "span", units, 5) for x in ends) for ends in stretches[:most]]
    more = len(stretches) - len(listed)
    return f"{', '.join(listed)} {units.label('span')}" + f", and {more} more" * bool(more)


def plate_facts(check: GirderCheck, units: UnitSystem) -> Facts:
    """For a summary: each size of plate and where it is, and the welds."""
    facts, girder = [], check.girder
    for name, row in named_strips(check).items():
        sizes: dict[str, list[tuple[float, float]]] = {}
        for strip in row:
            sizes.setdefault(strip_size(strip, check, units), []).append((strip.start, strip.end))
        lines = [f"{text}: {extents(where, units, _EXTENTS_LISTED)}" for text, where in sizes.items()]
        facts.append((name, "\n".join(lines if len(row) > 1 else sizes)))
    frames = connection_plates(check)
    groups = {"Connection plates": frames} if frames else {}
    groups["Stiffeners"] = tuple(one for one in girder.stiffeners if one not in frames)
    for name, stiffeners in (groups | {"Bearing stiffeners": girder.bearing_stiffeners}).items():
        lines = [
            f"{counted(len(places), 'pair')} of {plate_size(plate, units)}"
            + f" at {wording.positions(places, units)}" * (len(places) <= _PLACES_LISTED)
            for plate, places in by_size(stiffeners).items()
        ]
        facts.append((name, "\n".join(lines) or "none"))
    return facts + steel_facts(check, units) + weld_facts(check, units)


def weld_facts(check: GirderCheck, units: UnitSystem) -> Facts:
    facts = [("Flange-web welds", _welds(check.weld_legs, units))] if check.weld_legs else []
    counts = {"flange butt weld": len(splices(check, *FLANGES)), "web splice": len(splices(check, "web"))}
    joints = ", ".join(counted(count, name) for name, count in counts.items() if count)
    return facts + [("Splices", joints)] * bool(joints)


def _welds(legs: tuple[float, ...], units: UnitSystem) -> str:
    if not any(legs):
        return "full penetration"
    reach = " to ".join(dict.fromkeys(size(leg, units) for leg in (min(legs), max(legs))))
    return f"{reach} {units.label('length')} fillets"


def plate_list(check: GirderCheck, units: UnitSystem) -> Listing:
    """The cutting list: every plate with its count, size and weight. The last row is the total."""
    cuts = cutting_list(check)
    rows = [
        [
            _PARTS[cut.part],
            str(cut.number),
            plate_size(cut.plate, units),
            f"{size(cut.length, units)} {units.label('length')}",
            wording.weight(cut.weight, units),
            steel_text(check, cut.yield_stress, cut.plate.thickness, units),
            f"pairs at {wording.positions(cut.places, units)}"
            if "stiffener" in cut.part
            else extents([(start, start + cut.length) for start in cut.places], units),
        ]
        for cut in cuts
    ]
    total = ["Total", str(sum(cut.number for cut in cuts)), "", "", wording.weight(check.weight.total, units), "", ""]
    header = ["Part", "Plates", "Size", "Length", "Weight", "Steel", "Where"]
    note = "Sizes are net, from centre to centre of the end bearings, with nothing added for cutting, camber or welds."
    return Listing("Cutting list", header, [*rows, total], (1, 3, 4, 5), note)


def section_listing(check: GirderCheck, units: UnitSystem) -> Listing:
    """The properties of each different section of a stepped girder."""
    groups: dict[Section, list[tuple[float, float]]] = {}
    legs: dict[Section, list[float]] = {}
    pieces = check.girder.pieces(check.problem.loading.span)
    for (start, end, section), leg in zip(pieces, check.weld_legs, strict=True):
        groups.setdefault(section, []).append((start, end))
        legs.setdefault(section, []).append(leg)
    values = {"A": "area", "I": "inertia", "S_top": "modulus", "S_bottom": "modulus"}

    def row(section: Section) -> list[str]:
        plates = section.top, wording.web_plate(section), section.bottom
        steels = section.steels_of(check.problem.material)
        sizes = (strip_size(Strip(0, 0, *pair), check, units) for pair in zip(plates, steels, strict=True))
        properties = section.area, section.inertia, section.top_modulus, section.bottom_modulus
        return [
            "\n".join(sizes),
            _welds(tuple(legs[section]), units),
            *(magnitude(*pair, units) for pair in zip(properties, values.values(), strict=True)),
            extents(groups[section], units),
        ]

    columns = [f"{symbol} ({units.label(dimension)})" for symbol, dimension in values.items()]
    header = ["Top flange, web, bottom flange", "Welds", *columns, "Where"]
    return Listing("Sections", header, list(map(row, groups)), (2, 3, 4, 5))
