"""Results for the terminal, as rich renderables that fit 80 columns. No text here is read as markup."""

from collections.abc import Iterable

from rich import box
from rich.console import Group, RenderableType
from rich.padding import Padding
from rich.table import Table
from rich.text import Text

from pgstudy.design.results import GirderCheck, Optimum
from pgstudy.design.staged_diagrams import StagedDiagrams
from pgstudy.report import staged_forces, stages, wording
from pgstudy.report.cutting import grade_of
from pgstudy.report.forces import camber_facts, reaction_facts, reaction_listing
from pgstudy.report.numbers import magnitude, plain_text, quantity, utilization
from pgstudy.report.plates import plate_facts
from pgstudy.report.wording import Listing
from pgstudy.study.model import PanelStudy, Study
from pgstudy.units import UnitSystem
from pgstudy.web import PanelSolution

_TITLE_LENGTH = 240


def check_summary(study: Study, check: GirderCheck) -> RenderableType:
    """The girder and its checks. The verdict comes last, where it stays on the screen."""
    return Group(*_girder_sections(study, check, "Girder"), _verdict(check, searched=False))


def optimum_summary(study: Study, optimum: Optimum) -> RenderableType:
    """As `check_summary`, with the search, its fronts and its limit prices."""
    check, search = optimum.design.check, wording.search_of(study)
    return Group(
        *_girder_sections(study, check, "Girder" if check.passes else "Nearest girder (it fails)"),
        *map(_listing, wording.search_listings(optimum, study.units, search)),
        _section("Search", _facts(wording.search_facts(optimum, study.units, search))),
        _verdict(check, searched=True),
    )


def panel_summary(study: PanelStudy, solution: PanelSolution) -> RenderableType:
    """The panel, its loads and its response."""
    along, over = solution.mesh
    given = wording.panel_facts(study.panel, study.maximum, study.minimum, study.units)
    return Group(
        _heading(study, f"{study.theory.capitalize()} theory, on {along} × {over} cells"),
        _section("Panel and loads", _facts(given)),
        _section("Response", _facts(wording.solution_facts(study.panel, solution, study.units))),
    )


def _girder_sections(study: Study, check: GirderCheck, label: str) -> list[RenderableType]:
    problem, units = check.problem, study.units
    loading, diagrams = problem.loading, check.diagrams
    span = f"span{'s' * bool(loading.piers)} {wording.spans(loading, units)}"
    nominal = float(problem.material.yield_stress)
    steel = grade_of(problem, nominal) or f"yield stress {quantity(nominal, 'stress', units)}"
    facts = [*plate_facts(check, units), _weight(check, units), *stages.per_deck_area(check, units)]
    facts += [(wording.braces(problem), wording.bracing(loading, units)), *wording.dynamics(check, units)]
    facts += camber_facts(diagrams, units) if diagrams else []
    listings = []
    if isinstance(diagrams, StagedDiagrams) and problem.stages:
        facts += stages.brief_facts(problem, diagrams, units)
        listings += [stages.greatest_factors(diagrams)] if problem.bridge else []
        listings.append(staged_forces.reaction_listing(diagrams, problem.stages.words, units, brief=True))
    elif diagrams and loading.piers:
        listings.append(reaction_listing(diagrams, units))
    elif diagrams:
        facts += reaction_facts(diagrams, units)
    sections = [
        _heading(study, f"{problem.rules.title}; {span}; {steel}"),
        _section(label, _facts(facts)),
        *map(_listing, listings),
        *map(_listing, wording.reference_listings(check, units) if study.kind == "check" else ()),
        _section("Checks, each at its worst place", _checks(check, units)),
        *(_listing(wording.sensitivity_listing(check, name, units)) for name in check.governing_panels),
    ]
    if check.not_checked:
        names = Text(f"{', '.join(check.not_checked)}. The calculation report says what each is.")
        sections.append(_section("Not checked", names if problem.stages else _facts(check.not_checked.items())))
    return sections


def _weight(check: GirderCheck, units: UnitSystem) -> tuple[str, str]:
    weight = check.weight
    parts = ", ".join(f"{name.replace('_', ' ')} {wording.weight(part, units)}" for name, part in vars(weight).items())
    return "Weight", f"{wording.weight(weight.total, units)} in all\n{parts}"


def _checks(check: GirderCheck, units: UnitSystem) -> RenderableType:
    """Sources are too long for a column, so they are numbered and follow the table."""
    several = len(check.problem.combinations) > 1 or "factored" in check.problem.loading.cases
    sources: dict[str, int] = {}
    table = _table(["Check", "Demand", "Capacity", "Unit", "Util.", "", "At", "Ref"], numeric=(1, 2, 4, 6, 7))
    table.padding = (0, 0)
    for name, result in check.checks.items():
        dimension = result.clause.dimension
        source = result.clause.source + (f"; under {result.combination}" if several and result.combination else "")
        source += f", {result.case}" * bool(result.case)
        cells = (
            name,
            magnitude(result.demand, dimension, units),
            magnitude(result.capacity, dimension, units),
            units.label(dimension),
            utilization(result.utilization),
            "ok" if result.passes else "FAILS",
            wording.place(result, units),
            f"[{sources.setdefault(source, len(sources) + 1)}]",
        )
        table.add_row(*map(Text, cells), style=None if result.passes else "bold red")
    return Group(table, Text(), _facts(((f"[{index}]", source) for source, index in sources.items()), gap=1))


def _verdict(check: GirderCheck, searched: bool) -> RenderableType:
    headline, sentence = wording.verdict(check, searched)
    style = f"bold reverse {'green' if check.passes else 'red'}"
    return Text.assemble("\n", (f" {headline} ", style), " ", sentence)


def _heading(study: Study, subtitle: str) -> RenderableType:
    title = plain_text(study.title, _TITLE_LENGTH)
    return Text.assemble((title + "\n" if title else "", "bold"), subtitle)


def _section(title: str, body: RenderableType) -> RenderableType:
    return Group(Text("\n" + title, style="bold"), Padding(body, (0, 0, 0, 2), expand=False))


def _facts(facts: Iterable[tuple[str, str]], gap: int = 2) -> Table:
    grid = Table.grid(padding=(0, gap))
    grid.add_column(style="cyan", no_wrap=True)
    grid.add_column(overflow="fold")
    for label, text in facts:
        grid.add_row(Text(label), Text(text))
    return grid


def _table(header: list[str], numeric: tuple[int, ...]) -> Table:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 1, 0, 0), header_style="cyan")
    for index, name in enumerate(header):
        table.add_column(
            Text(name), justify="right" if index in numeric else "left", overflow="fold", no_wrap=not index
        )
    return table


def _listing(listing: Listing) -> RenderableType:
    table = _table(listing.header, listing.numeric)
    for row in listing.rows:
        table.add_row(*map(Text, row))
    return _section(listing.title, table)
