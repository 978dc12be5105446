"""The figures and the report of a result, ready to be written."""

from functools import partial

from pgstudy.crew import ALONE, Crew, Task, results
from pgstudy.design.results import GirderCheck, Optimum
from pgstudy.report.garbage import uncollected
from pgstudy.study.model import Study
from pgstudy.web import PanelSolution

_OF_GIRDER = ("girder", "envelopes", "utilization", "details")
_LOADING_SECONDS = 0.5
"""About what it takes to load matplotlib. A helper that is at work gets so long to finish without this process."""


def get_ready() -> None:
    """Load what drawing needs. A helper does this while the search runs."""
    with uncollected():
        from pgstudy.report import figures, style  # noqa: F401

        style.warm_up()


@uncollected()
def _images(study: Study, result: GirderCheck | Optimum | PanelSolution, part: str) -> dict[str, bytes]:
    from pgstudy.report.figures import figures_of, panel_figures
    from pgstudy.report.style import png_bytes, unhinted

    with unhinted():
        figures = panel_figures(study, result) if isinstance(result, PanelSolution) else figures_of(study, result, part)
        return {stem: png_bytes(figure) for stem, figure in figures.items()}


class Drawing:
    """The figures of a study's girder, as tasks for a crew. They may be begun before the girder is certain."""

    def __init__(self, study: Study, crew: Crew = ALONE) -> None:
        self.study, self.crew = study, crew
        self._check: GirderCheck | None = None
        self._tasks: list[Task[dict[str, bytes]]] = []

    def begin(self, check: GirderCheck) -> list[Task[dict[str, bytes]]]:
        """A copy of the same check with other warnings has the same figures."""
        if self._check is None or self._check.checks is not check.checks:
            self._check = check
            self._tasks = [self.crew.submit(partial(_images, self.study, check, part)) for part in _OF_GIRDER]
        return self._tasks


def render_files(
    study: Study, result: GirderCheck | Optimum | PanelSolution, drawing: Drawing | None = None
) -> dict[str, bytes]:
    """The contents of each file, by its name: PNG figures and, for a girder, `report.html`."""
    if isinstance(result, PanelSolution):
        return _named(_images(study, result, ""))
    drawing, check = drawing or Drawing(study), result.design.check if isinstance(result, Optimum) else result
    tasks = [*drawing.begin(check), drawing.crew.submit(partial(_images, study, result, "search"))]
    from pgstudy.report.calculation import calculation_report, template

    # What the report needs besides, while helpers draw.
    check.find_sensitivities()
    template()
    if tasks[0].is_taken:
        tasks[-1].wait(_LOADING_SECONDS)
    images = {stem: image for some in results(tasks) for stem, image in some.items()}
    return _named(images) | {"report.html": calculation_report(study, result, images).encode()}


def _named(images: dict[str, bytes]) -> dict[str, bytes]:
    return {f"{stem}.png": image for stem, image in images.items()}
