"""The figures of each kind of result, by the stem of the file that each is saved to."""

from collections.abc import Callable
from functools import partial

from matplotlib.figure import Figure

from pgstudy.design.results import GirderCheck, Optimum
from pgstudy.report.charts import front_figure, history_figure, utilization_figure
from pgstudy.report.cross_section import cross_section_figure
from pgstudy.report.drawing import girder_figure
from pgstudy.report.envelopes import envelope_figure
from pgstudy.report.spans import Spans
from pgstudy.report.web_figures import deflection_figure, edge_stress_figure
from pgstudy.report.wording import extent, search_of
from pgstudy.study.model import Study
from pgstudy.web import PanelSolution

_SPANS_IN_FIGURE = 6


def check_figures(study: Study, check: GirderCheck) -> dict[str, Figure]:
    """The drawing, the envelopes and the utilisation; also the panels that govern the web's fatigue and deflection.

    A girder of many spans has several of the first three, as "girder", "girder_2" and so on. A bridge also
    has its cross-section.
    """
    along = [_along(study, check, stem) for stem in ("girder", "envelopes", "utilization")]
    return {stem: figure for figures in (*along, _details(study, check)) for stem, figure in figures.items()}


def optimum_figures(study: Study, optimum: Optimum) -> dict[str, Figure]:
    """Those of the girder that was found, the search's history, and each trade-off front."""
    return check_figures(study, optimum.design.check) | _of_search(study, optimum)


def figures_of(study: Study, result: GirderCheck | Optimum, part: str) -> dict[str, Figure]:
    """Those of "girder", "envelopes", "utilization", "details" or "search", which can be drawn side by side."""
    if part == "search":
        return _of_search(study, result) if isinstance(result, Optimum) else {}
    check = result.design.check if isinstance(result, Optimum) else result
    return _details(study, check) if part == "details" else _along(study, check, part)


def _along(study: Study, check: GirderCheck, stem: str) -> dict[str, Figure]:
    if stem == "envelopes" and not check.diagrams:
        return {}
    search = search_of(study) if check.problem.stages else None
    drawers: dict[str, Callable[..., Figure]] = {
        "girder": partial(girder_figure, field_splices=search.field_splices if search else ()),
        "envelopes": envelope_figure,
        "utilization": utilization_figure,
    }
    return {
        f"{stem}_{index}" if index > 1 else stem: drawers[stem](check, study.units, study.title, spans)
        for index, spans in enumerate(Spans.of(check.problem.loading).split(_SPANS_IN_FIGURE), start=1)
    }


def _details(study: Study, check: GirderCheck) -> dict[str, Figure]:
    units, figures = study.units, {}
    if check.problem.bridge:
        figures["cross_section"] = cross_section_figure(check, units, study.title)
    if breathing := check.breathing:
        subtitle = f"The panel that governs web fatigue, {extent(breathing, units)}"
        figures["web_deflection"] = deflection_figure(breathing.solution, units, subtitle, mode=False)
        figures["edge_stress"] = edge_stress_figure(breathing.solution, units, subtitle)
    if deflected := check.deflected:
        subtitle = f"The panel that governs web deflection, {extent(deflected, units)}"
        figures["deflected_panel"] = deflection_figure(deflected.solution, units, subtitle, mode=False)
    return figures


def _of_search(study: Study, optimum: Optimum) -> dict[str, Figure]:
    figures = {"search_history": history_figure(optimum, study.units, study.title, search_of(study))}
    for name, front in optimum.fronts.items():
        if front:
            figures[f"front_{name}"] = front_figure(optimum, name, study.units, study.title)
    return figures


def panel_figures(study: Study, solution: PanelSolution) -> dict[str, Figure]:
    """The deflected web with its buckling mode, and the stress along its edges."""
    return {
        "web_deflection": deflection_figure(solution, study.units, study.title),
        "edge_stress": edge_stress_figure(solution, study.units, study.title),
    }
