"""The `pgstudy` command. Each command imports what it needs, so that help and input errors come back at once."""

import atexit
import errno
import gc
import os
import re
import signal
import sys
from contextlib import suppress
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, NoReturn

import typer

from pgstudy.crew import MOST_BY_DEFAULT, Crew, cores
from pgstudy.errors import InputError, PgstudyError
from pgstudy.streams import exact, print_json, say, say_error, wrap_streams
from pgstudy.version import __version__

if TYPE_CHECKING:
    from rich.console import RenderableType

    from pgstudy.runs import Result
    from pgstudy.study.model import Study

FAILS, BAD_INPUT, UNFINISHED = 1, 2, 3
_SEARCH = re.compile(rb"^kind\s*=\s*.optimi[sz]e", re.MULTILINE)

app = typer.Typer(
    help="Parametric study and optimisation of welded steel plate girders. Start with: pgstudy init optimize",
    epilog="Exit status: 0 done, 1 the girder fails or none is feasible, 2 bad input, 3 could not finish.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)

Json = Annotated[bool, typer.Option("--json", help="Print one JSON object in place of the summary.")]
Folder = Annotated[Path, typer.Argument(metavar="DIR", help="The results folder of a run.")]


def _version(asked: bool) -> None:
    if asked:
        print(f"pgstudy {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None: ...


@app.command()
def run(
    file: Annotated[Path, typer.Argument(metavar="STUDY.toml", help="A check, optimize, sweep or panel study.")],
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Where results go; by default results/STUDY.")] = None,
    as_json: Json = False,
    workers: Annotated[
        int | None,
        typer.Option(min=1, max=1024, metavar="N", help="Local processes; by default, one a core."),
    ] = None,
    scheduler: Annotated[str | None, typer.Option(metavar="ADDRESS", help="Run a grid on this dask scheduler.")] = None,
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Read the study and say how large it is, then stop.")
    ] = False,
    overwrite: Annotated[bool, typer.Option("--overwrite", help="Replace another study's results in DIR.")] = False,
    no_figures: Annotated[
        bool, typer.Option("--no-figures", help="Write the data alone: no figures, report or explorer.")
    ] = False,
) -> None:
    """Run a study, print a summary, and write results and figures. An interrupted run resumes."""
    with _head_start(file, 1 if dry_run else workers) as crew:
        from pgstudy import runs
        from pgstudy.report.terminal import progress_display, show

        study = runs.as_study(file)
        _warn([f"{exact(study.source)}: {warning}" for warning in study.warnings])
        # Every search names its answer girder.toml, so that one is told apart by its folder.
        is_answer = file.stem == "girder" and file.with_name("result.json").exists()
        folder = out or Path("results", f"{file.absolute().parent.name}-girder" if is_answer else file.stem)
        plan = _plan(study, folder)
        if dry_run:
            print_json(plan) if as_json else print(plan["summary"])
            return
        if "points" in plan:
            say(plan["summary"])
        elif scheduler:
            _warn(["--scheduler applies to sweeps and design charts; this study runs here."])
        options: dict[str, Any] = {"workers": workers, "scheduler": scheduler, "overwrite": overwrite}
        if study.kind == "optimize" and "points" not in plan:  # a check or a panel is over before a helper is ready
            options["crew"] = crew
        with progress_display() as progress:
            result = runs.run(study, folder, progress=progress, figures=not no_figures, **options)
    _warn(result.data["warnings"][len(study.warnings) :])
    if as_json:
        print_json(result.data)
    else:
        show(_summary(result))
    say(f"Results are in {exact(folder)}: {', '.join(['result.json', *result.data['files']])}")
    if result.passes is False or result.data.get("feasible") == 0:
        raise typer.Exit(FAILS)


def _head_start(file: Path, workers: int | None) -> Crew:
    """The crew for a search. If the file looks like one, the helpers load their libraries while this process does."""
    crew = Crew(workers or min(cores(), MOST_BY_DEFAULT))
    with suppress(OSError):
        text = file.read_bytes() if file.is_file() and file.stat().st_size < 1e6 else b""
        if _SEARCH.search(text) and b"[chart]" not in text:
            crew.prepare(partial(import_module, "pgstudy.search.easing"))
    return crew


def _plan(study: "Study", folder: Path) -> dict[str, Any]:
    from pgstudy import runs

    if (job := runs.grid_job(study)) is None:
        return {"kind": study.kind, "summary": f"The {study.kind} study is valid."}
    from rich.filesize import decimal

    free = runs.require_room(job, folder)
    summary = f"{job.points:,} points, needing up to {decimal(job.size)} of disk ({decimal(free)} is free)."
    return {"kind": study.kind, "points": job.points, "disk_bytes": job.size, "summary": summary}


def _summary(result: "Result") -> "RenderableType":
    if result.dataset is not None:
        from pgstudy.report.grids import grid_summary

        return grid_summary(result.dataset, result.data)
    from pgstudy.report import summary

    writers: dict[str, Any] = {
        "check": summary.check_summary,
        "optimize": summary.optimum_summary,
        "panel": summary.panel_summary,
    }
    return writers[result.study.kind](result.study, result.details)


@app.command()
def plot(
    folder: Folder,
    value: Annotated[str | None, typer.Option(help="The variable to draw, such as weight or governing.")] = None,
    x: Annotated[str | None, typer.Option(metavar="AXIS", help="The horizontal axis.")] = None,
    y: Annotated[str | None, typer.Option(metavar="AXIS", help="The vertical axis.")] = None,
    at: Annotated[
        list[str] | None, typer.Option(metavar="AXIS=VALUE", help='Fix an axis, as "yield_stress=50 ksi".')
    ] = None,
    facet: Annotated[
        list[str] | None, typer.Option(metavar="AXIS", help="One map for each value; up to two axes.")
    ] = None,
    minimum: Annotated[bool, typer.Option("--minimum", help="One map: the minimum over all other axes.")] = False,
    output: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A .png, .svg or .pdf; by default DIR/plot.png.")
    ] = None,
) -> None:
    """Draw another slice of a stored sweep or design chart."""
    from pgstudy import stored

    fixed: dict[str, float | str] = {}
    for item in at or ():
        axis, equals, given = (part.strip() for part in item.partition("="))
        if not equals or axis in fixed:
            raise InputError(f'--at {item}: give each axis once, as --at "yield_stress=50 ksi"')
        fixed[axis] = given
    if minimum and facet:
        raise InputError("give --minimum or --facet, not both")
    output = output or (folder.parent if folder.suffix == ".zarr" else folder) / "plot.png"
    stored.plot(folder, value, x, y, at=fixed, facets=[] if minimum else facet or None, output=output)
    print(f"Wrote {exact(output)}")


@app.command()
def explore(
    folder: Folder,
    output: Annotated[Path | None, typer.Option(metavar="FILE", help="By default DIR/explorer.html.")] = None,
) -> None:
    """Write the interactive page of a stored sweep or design chart. It opens in a browser, offline."""
    from pgstudy import stored

    print(f"Wrote {exact(stored.explore(folder, output))}")


@app.command()
def export(folder: Folder, file: Annotated[Path, typer.Argument(metavar="FILE", help="A .csv or .nc file.")]) -> None:
    """Write stored results as CSV or NetCDF, by FILE's ending."""
    from pgstudy import stored

    stored.export(folder, file)
    print(f"Wrote {exact(file)}")


@app.command()
def init(
    kind: Annotated[str, typer.Argument(metavar="KIND", help="check, optimize, sweep, panel, bridge or eurocode.")],
    file: Annotated[Path | None, typer.Argument(metavar="[FILE]", help="By default KIND.toml.")] = None,
    units: Annotated[
        str | None, typer.Option(metavar="US|SI", help="The example's units; by default US, or SI for eurocode.")
    ] = None,
) -> None:
    """Write a commented study to start from."""
    from pgstudy.folder import write_atomically
    from pgstudy.study import template

    text, file = template(kind, units and units.upper()), file or Path(f"{kind}.toml")
    if file.exists():
        raise InputError(f"{file} exists already; name another file, as in: pgstudy init {kind} other.toml")
    write_atomically(file, text.encode())
    print(f"Wrote {exact(file)}. Edit it, then: pgstudy run {exact(file)}")


@app.command()
def validate(
    as_json: Json = False, every_row: Annotated[bool, typer.Option("--all", help="List every row.")] = False
) -> None:
    """Recompute published values. They are from the Lehigh papers, highway bridges and Eurocode examples."""
    from pgstudy import validation
    from pgstudy.report.terminal import show
    from pgstudy.report.validation import validation_data, validation_summary

    rows = validation.validate()
    print_json(validation_data(rows)) if as_json else show(validation_summary(rows, every_row))
    if any(row.status == "fails" for row in rows):
        raise typer.Exit(FAILS)


def _warn(warnings: "list[str] | tuple[str, ...]") -> None:
    for warning in warnings:
        say(f"Warning: {warning}")


def _stop(status: int, message: str) -> NoReturn:
    with suppress(OSError):
        say_error(message)
        if "--json" in sys.argv:
            print_json({"error": message, "exit_status": status})
    sys.exit(status)


class _Interrupted(BaseException):
    """Ctrl-C, under a name that typer does not catch and end without a word."""


def _interrupt(number: int, frame: object) -> NoReturn:
    raise _Interrupted


def main() -> None:
    """Run a command, and turn whatever stops it into a message and an exit status."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # nothing here gains from a pool of them
    atexit.register(gc.freeze)  # or Python spends a third of a second collecting what it is about to drop
    wrap_streams()
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, _interrupt)
    try:
        app(prog_name="pgstudy")
    except SystemExit as leaving:
        if leaving.code == BAD_INPUT and "--json" in sys.argv:  # typer has explained it on standard error
            print_json({"error": "the command line is wrong; see --help", "exit_status": BAD_INPUT})
        raise
    except _Interrupted:
        _stop(UNFINISHED, "interrupted. Earlier results are whole; run the same command to resume.")
    except PgstudyError as error:
        _stop(BAD_INPUT if isinstance(error, InputError) else UNFINISHED, str(error))
    except MemoryError:
        _stop(UNFINISHED, "out of memory. Earlier results are whole; use fewer --workers or a smaller study.")
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        if error.errno in (errno.EACCES, errno.EPERM, errno.EROFS):
            _stop(
                BAD_INPUT,
                f"{place}cannot write here ({error.strerror}); close it if it is open, or choose another place.",
            )
        full = error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
        cause = "the disk is full or the file too large" if full else error.strerror or error
        _stop(UNFINISHED, f"{place}{cause}. Earlier results are whole; mend that and run the same command.")
    except Exception as error:
        # Python's own exit status for this is 1, which a script would read as a verdict on the girder.
        if os.environ.get("PGSTUDY_DEBUG"):
            raise
        _stop(UNFINISHED, f"a fault in pgstudy: {type(error).__name__}: {error}. Set PGSTUDY_DEBUG=1 to see where.")
