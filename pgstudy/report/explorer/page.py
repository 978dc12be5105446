"""Putting the page together: its own files, plotly.js and the grid."""

from collections.abc import Mapping
from html import escape
from importlib.resources import files
from importlib.util import find_spec
from pathlib import Path
from string import Template

import xarray as xr

from pgstudy.errors import PgstudyError
from pgstudy.report.explorer import content, thinning
from pgstudy.report.explorer.packing import pack_data, text_per_value
from pgstudy.report.explorer.studies import from_study
from pgstudy.report.numbers import plain_text
from pgstudy.version import __version__

MOST_BYTES = 15_000_000

_SCRIPTS = (
    "unpack",
    "text",
    "slice",
    "marks",
    "contours",
    "map",
    "section",
    "card",
    "stiffeners",
    "study",
    "controls",
    "main",
)
_TITLE_LENGTH = 400
_TEXT_PER_COORDINATE = 12
_WORTH_TRYING = 3
"""Infeasible points take next to no room, so a grid that seems this many times too large may yet fit whole."""
_TRIES = 4


def explorer_html(dataset: xr.Dataset) -> bytes:
    """The page of a sweep or a design chart. A grid that is too large for `MOST_BYTES` is thinned."""
    content.require_whole(dataset)
    title = plain_text(str(dataset.attrs.get("title", "")), _TITLE_LENGTH) or "Plate girders"
    head, tail = _frame(title)
    library = _plotly_js()
    room = MOST_BYTES - len(head) - len(tail) - len(library)
    sizes = {axis: dataset.sizes[axis] for axis in dataset.attrs["axes"].split()}
    costs = [(one.dims, text_per_value(content.form(one))) for one in dataset.data_vars.values()]
    costs += [((axis,), _TEXT_PER_COORDINATE) for axis in sizes]
    whole = thinning.cost(sizes, costs)
    allowed = whole if whole <= _WORTH_TRYING * room else room
    for _ in range(_TRIES):
        kept = thinning.read(dataset, thinning.lengths_within(sizes, costs, allowed), content.weights(dataset))
        grid = _grid(kept, sizes).encode()
        if len(grid) <= room:
            break
        allowed *= 0.9 * room / len(grid)
    return b"".join([head, grid, b"<script>", library, b"</script>\n", tail])


def _asset(name: str) -> str:
    return (files(__package__) / "assets" / name).read_text(encoding="utf-8")


def _frame(title: str) -> tuple[bytes, bytes]:
    """The page before its data and plotly.js, and after them."""
    script = "\n".join(_asset(f"{name}.js") for name in _SCRIPTS)
    fields = {"title": escape(title), "version": __version__, "style": _asset("page.css"), "script": script}
    head, tail = (Template(half).substitute(fields).encode() for half in _asset("page.html").split("$data\n"))
    return head, tail


def _plotly_js() -> bytes:
    """From the plotly package's own files. Importing it would take longer than all the rest."""
    spec = find_spec("plotly")
    path = Path(spec.origin).parent / "package_data" / "plotly.min.js" if spec and spec.origin else None
    if path is None or not path.is_file():
        raise PgstudyError("the explorer needs plotly.js; install it with: pip install plotly")
    return path.read_bytes()


def _grid(dataset: xr.Dataset, stored: Mapping[str, int]) -> str:
    """Two elements: the arrays, and all that is said of them."""
    dataset, rules, checks, notes = from_study(dataset)
    variables = content.variables(dataset)
    arrays = " ".join(variable.pop("packed") for variable in variables)
    about = {
        "rules": rules,
        "grouped": dataset.attrs["unit_system"] == "US",
        "axes": content.axes(dataset, stored),
        "variables": variables,
        "studies": checks,
        "notes": notes,
    }
    blocks = {"about": pack_data(about), "arrays": arrays}
    return "".join(f'<script type="text/plain" id="{name}">{text}</script>\n' for name, text in blocks.items())
