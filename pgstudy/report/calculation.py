"""The calculation report: one self-contained HTML file, for the screen and for paper."""

import base64
import re
from collections.abc import Mapping
from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined, Template
from markupsafe import Markup, escape

from pgstudy.design.diagrams import Diagrams
from pgstudy.design.results import GirderCheck, Optimum
from pgstudy.design.staged_diagrams import StagedDiagrams
from pgstudy.report import bridge_inputs, inputs, staged_forces, stages, wording
from pgstudy.report.forces import camber_facts, camber_listing, reaction_listing
from pgstudy.report.notation import SUBSCRIPT
from pgstudy.report.numbers import plain_text, quantity, utilization
from pgstudy.report.plates import plate_list, section_listing, weld_facts
from pgstudy.report.working import steps
from pgstudy.study.model import OptimizeStudy, Study
from pgstudy.units import UnitSystem
from pgstudy.version import __version__

_TITLE_LENGTH = 400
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
        "images": _encoded(images),
        "verdict": wording.verdict(check, searched=isinstance(result, Optimum)),
        "warnings": [plain_text(line) for line in dict.fromkeys(study.warnings)]  # these may quote the user
        + [_notation(plain_text(line)) for line in dict.fromkeys(check.warnings) if line not in study.warnings],
        "problem": inputs.problem_facts(check.problem, units),
        "loads": inputs.load_listings(check.problem.loading, units),
        "plates": plate_list(check, units),
        "sections": [section_listing(check, units)] if check.girder.steps else [],
        "properties": ([] if check.girder.steps else inputs.section_facts(check.girder.section, units))
        + weld_facts(check, units)
        + wording.dynamics(check, units),
        "forces": check.diagrams and _forces(check.diagrams, units),
        "reference": wording.reference_listings(check, units),
        "panels": {name: _governing_panel(check, name, units) for name in check.governing_panels},
        "search": [],
        "staged": None,
        "others": [one for one in check.articles if one.clause.source != check.checks[one.clause.name].clause.source],
        "part": "article" if check.problem.stages else "clause",
        "symbols": check.problem.extras.symbols,
    }
    if isinstance(check.diagrams, StagedDiagrams):
        page |= _in_stages(study, check, check.diagrams)
    if isinstance(result, Optimum):
        search = wording.search_of(study)
        page["search"] = wording.search_facts(result, units, search)
        page["search_listings"] = wording.search_listings(result, units, search)
        chose = isinstance(study, OptimizeStudy) and inputs.catalogue_facts(study.problem, study.search, units)
        page["catalogue"] = chose or []
    return template().render(page)


def _in_stages(study: Study, check: GirderCheck, diagrams: StagedDiagrams) -> dict[str, object]:
    """What takes the place of a plain girder's loads, sections and forces, and what there is besides."""
    units, problem, loading, lanes = study.units, check.problem, check.problem.loading, diagrams.traffic
    assert problem.stages is not None
    words, bridge, deck, decks = problem.stages.words, problem.bridge, problem.deck, ""
    if deck and deck.self_weight:
        weights = {name: quantity(own.wet_weight, "line_load", units) for name, own in diagrams.positions.items()}
        decks = bridge_inputs.by_position(weights)
    names = [plain_text(str(load.get("name", ""))) for load in study.resolved.get("loads", ())]
    loads = inputs.staged_load_listings(loading, names * (len(names) == len(loading.loads)), decks, words, units)
    tables = [staged_forces.reaction_listing(diagrams, words, units)]
    tables += staged_forces.camber_listings(diagrams, words, units) if diagrams.has_camber else []
    return {
        "loads": [*loads, bridge_inputs.combination_listing(problem, problem.stages)],
        "sections": [],
        "symbols": words["symbols"],
        "properties": stages.per_deck_area(check, units) + weld_facts(check, units) + wording.dynamics(check, units),
        "forces": {"tables": tables, "facts": camber_facts(diagrams, units)},
        "staged": {
            "words": words,
            "bridge": bridge and bridge_inputs.bridge_facts(bridge, units),
            "deck": deck and bridge_inputs.deck_facts(deck, loading, diagrams, units),
            "traffic": lanes and bridge_inputs.traffic_facts(lanes.design, lanes.fatigue, loading, units),
            "sections": stages.section_listings(diagrams, units),
            "factors": bridge and stages.distribution_listing(diagrams, units),
            "derivations": bridge and stages.derivations(problem, diagrams, units),
            "forces": staged_forces.force_listings(check, diagrams, words, units),
            "studs": stages.stud_listing(diagrams, units),
            "stud_facts": stages.stud_facts(problem, diagrams, units),
        },
    }


def _governing_panel(check: GirderCheck, name: str, units: UnitSystem) -> dict[str, object]:
    web = check.governing_panels[name]
    given = wording.panel_facts(web.panel, web.maximum, web.minimum, units)
    return {
        "extent": wording.extent(web, units),
        "facts": given + wording.solution_facts(web.panel, web.solution, units),
        "sensitivity": wording.sensitivity_listing(check, name, units),
    }


def _encoded(images: Mapping[str, bytes]) -> dict[str, list[str]]:
    """By stem, with "girder_2" after "girder"."""
    found: dict[str, list[str]] = {}
    for stem, image in images.items():
        found.setdefault(re.sub(r"_\d+$", "", stem), []).append(base64.b64encode(image).decode())
    return found


def _forces(diagrams: Diagrams, units: UnitSystem) -> dict[str, object]:
    tables = [reaction_listing(diagrams, units), *([camber_listing(diagrams, units)] if diagrams.has_camber else [])]
    return {"tables": tables, "facts": camber_facts(diagrams, units)}


def _notation(text: str) -> Markup:
    """Escaped, with the subscript of F_y lowered and the exponent of N^⅓ raised."""
    lowered = SUBSCRIPT.sub(r"\1<sub>\2</sub>", str(escape(text)))
    return Markup(_EXPONENT.sub(lambda match: f"<sup>{match[1].strip('()').replace('⅓', '1/3')}</sup>", lowered))


@cache
def template() -> Template:
    environment = Environment(
        loader=PackageLoader("pgstudy.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(notation=_notation, quantity=quantity, utilization=utilization)
    environment.filters.update(place=wording.place, steps=steps)
    return environment.get_template("report.html.j2")
