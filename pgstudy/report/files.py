"""The figures and the report of a result, ready to be written."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

from pgstudy.crew import ALONE, Crew, results
from pgstudy.design.results import GirderCheck, Optimum
from pgstudy.study.model import Study
from pgstudy.web import PanelSolution

_PARTS = ("girder", "envelopes", "utilization", "details", "search")
_LOADING_SECONDS = 0.5
"""About what it takes to load matplotlib. A helper that is at work gets so long to finish without this process."""


@contextmanager
def _uncollected() -> Iterator[None]:
    """Loading matplotlib and drawing make many lasting objects, which the garbage collector would search in vain."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def get_ready() -> None:
    """Load what drawing needs. A helper does this while the search runs."""
    with _uncollected():
        from pgstudy.report import figures, style  # noqa: F401

        style.warm_up()


@_uncollected()
def _images(study: Study, result: GirderCheck | Optimum | PanelSolution, part: str) -> dict[str, bytes]:
    from pgstudy.report.figures import figures_of, panel_figures
    from pgstudy.report.style import png_bytes, unhinted

    with unhinted():
        figures = panel_figures(study, result) if isinstance(result, PanelSolution) else figures_of(study, result, part)
        return {stem: png_bytes(figure) for stem, figure in figures.items()}


def render_files(study: Study, result: GirderCheck | Optimum | PanelSolution, crew: Crew = ALONE) -> dict[str, bytes]:
    """The contents of each file, by its name: PNG figures and, for a girder, `report.html`."""
    if isinstance(result, PanelSolution):
        return _named(_images(study, result, ""))
    tasks = [crew.submit(partial(_images, study, result, part)) for part in _PARTS]
    from pgstudy.report.calculation import calculation_report

    check = result.design.check if isinstance(result, Optimum) else result
    for panel in check.governing_panels.values():
        _ = panel.sensitivity  # the report will ask, and these solutions can be made while helpers draw
    if tasks[0].is_taken:
        tasks[-1].wait(_LOADING_SECONDS)
    images = {stem: image for some in results(tasks) for stem, image in some.items()}
    return _named(images) | {"report.html": calculation_report(study, result, images).encode()}


def _named(images: dict[str, bytes]) -> dict[str, bytes]:
    return {f"{stem}.png": image for stem, image in images.items()}
