"""The calculation report: one self-contained HTML file, for the screen and for paper."""

import base64
import re
from collections.abc import Mapping
from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup, escape

from pgstudy.design.results import GirderCheck, Optimum
from pgstudy.report import inputs, wording
from pgstudy.report.numbers import plain_text, plate_size, quantity, size, utilization
from pgstudy.report.wording import Listing
from pgstudy.report.working import steps
from pgstudy.study.model import OptimizeStudy, Study
from pgstudy.units import UnitSystem
from pgstudy.version import __version__

_TITLE_LENGTH = 400
_SUBSCRIPT = re.compile(r"(?<![a-z])([^\W\d_]′?)_([A-Za-z0-9α-ω]+)")
_EXPONENT = re.compile(r"\^(\([^()]*\)|[\d.]+|\S)")


def calculation_report(study: Study, result: GirderCheck | Optimum, images: Mapping[str, bytes]) -> str:
    """The report's HTML. `images` holds the PNG of each of the result's figures, by its stem."""
    units = study.units
    check = result.design.check if isinstance(result, Optimum) else result
    page = {
        "title": plain_text(study.title, _TITLE_LENGTH) or "Plate girder",
        "version": __version__,
        "units": units,
        "check": check,
        "images": {stem: base64.b64encode(image).decode() for stem, image in images.items()},
        "verdict": wording.verdict(check, searched=isinstance(result, Optimum)),
        "warnings": [plain_text(warning) for warning in dict.fromkeys(study.warnings + check.warnings)],
        "problem": inputs.problem_facts(check.problem, units),
        "loads": inputs.load_listings(check.problem.loading, units),
        "plates": plate_list(check, units),
        "section": inputs.section_facts(check.girder.section, units) + wording.dynamics(check, units),
        "reference": wording.reference_listings(check, units),
        "panels": {name: _governing_panel(check, name, units) for name in check.governing_panels},
        "search": [],
    }
    if isinstance(result, Optimum):
        page["search"] = wording.search_facts(result, units)
        page["search_listings"] = wording.search_listings(result, units)
        chose = isinstance(study, OptimizeStudy) and inputs.catalogue_facts(study.problem, study.search, units)
        page["catalogue"] = chose or []
    return _environment().get_template("report.html.j2").render(page)


def _governing_panel(check: GirderCheck, name: str, units: UnitSystem) -> dict[str, object]:
    web = check.governing_panels[name]
    given = wording.panel_facts(web.panel, web.maximum, web.minimum, units)
    return {
        "extent": wording.extent(web, units),
        "facts": given + wording.solution_facts(web.panel, web.solution, units),
        "sensitivity": wording.sensitivity_listing(check, name, units),
    }


def plate_list(check: GirderCheck, units: UnitSystem) -> Listing:
    """Every plate with its count, size and weight. The last row is the total."""
    girder, span = check.girder, check.problem.loading.span
    section = girder.section
    parts = [("Web", 1, wording.web_plate(section), span, "")]
    parts += [(name, count, plate, span, "") for name, count, plate in wording.flanges(section)]
    for name, stiffeners in (("Stiffeners", girder.stiffeners), ("Bearing stiffeners", girder.bearing_stiffeners)):
        parts += [
            (name, 2 * len(places), plate, section.depth, wording.positions(places, units))
            for plate, places in wording.by_size(stiffeners).items()
        ]
    rows = [
        [
            name,
            str(count),
            plate_size(plate, units),
            f"{size(length, units)} {units.label('length')}",
            wording.weight(count * plate.area * length * check.problem.material.density, units),
            places,
        ]
        for name, count, plate, length, places in parts
    ]
    rows.append(["Total", str(sum(part[1] for part in parts)), "", "", wording.weight(check.weight.total, units), ""])
    return Listing("Plate list", ["Part", "Plates", "Size", "Length", "Weight", "Pairs at"], rows, (1, 3, 4))


def _notation(text: str) -> Markup:
    """Escaped, with the subscript of F_y lowered and the exponent of N^⅓ raised."""
    lowered = _SUBSCRIPT.sub(r"\1<sub>\2</sub>", str(escape(text)))
    return Markup(_EXPONENT.sub(lambda match: f"<sup>{match[1].strip('()').replace('⅓', '1/3')}</sup>", lowered))


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("pgstudy.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(notation=_notation, quantity=quantity, utilization=utilization)
    environment.filters.update(place=wording.place, steps=steps)
    return environment
