"""What the command prints into a pipe is plain, loses nothing in a narrow encoding, and needs no reader."""

import errno
import io
import os
import re
import sys

import pytest
from commands import assert_one_line, command
from distributed import LocalCluster
from examples import ROOT, cli, strict_json, study, write

from pgstudy import streams
from pgstudy.charset import spelt
from pgstudy.report import files, grids, terminal
from pgstudy.sweep import execute

NARROW = pytest.mark.parametrize("encoding", ["cp1252", "cp437", "ascii"])
CHECK = study("check", ["fatigue"])
PANEL = study("panel")
FEW_PLATES = {
    "web_depth": ["70 in", "76 in"],
    "web_thickness": "1/2 in",
    "flange_width": "26 in",
    "flange_thickness": ["1 1/2 in", "2 in"],
    "trials": 3,
}
SEARCH = study("optimize", ["fatigue"]) | {"search": FEW_PLATES}
PIPED = {
    "check": CHECK,
    "failing": CHECK | {"limits": {"deflection": 2000}},
    "panel": PANEL,
    "search": SEARCH | {"search": FEW_PLATES | {"fronts": ["depth"], "sensitivity": True}},
    "chart": SEARCH | {"chart": {"span": ["80 ft", "100 ft"]}},
    "sweep": study("sweep", ["fatigue"]) | {"grid": {"alpha": [1, 2], "beta": [150, 200], "yield_stress": "36 ksi"}},
    "table": study("shear-table"),
    "bridge": study("nsba/80"),
}


@pytest.fixture(autouse=True)
def in_an_empty_folder_without_figures(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(files, "render_files", lambda *arguments: {})
    monkeypatch.setattr(grids, "grid_files", lambda *arguments: {})


@pytest.mark.parametrize(
    ("text", "encoding", "expected"),
    [
        ("ψ = −1", "cp1252", "psi = -1"),
        ("ψ = −1", "utf-8", "ψ = −1"),
        ("σ ≤ 5, ψ", "cp437", "σ ≤ 5, psi"),
        ("2 in², 10¹⁰ in⁴, 10⁻⁶", "cp1252", "2 in², 10^10 in^4, 10^-6"),
        ("1⅞ × ½ in", "ascii", "1 7/8 x 1/2 in"),
        ("Δσ, αb, kλ_r, w₀", "ascii", "Delta sigma, alpha b, k lambda_r, w_0"),
        ("Müller “橋”", "ascii", r"M\xfcller \u201c\u6a4b\u201d"),
        ("name\udcff", "utf-8", r"name\udcff"),
    ],
)
def test_symbols_are_spelt_out_and_the_rest_is_escaped(text, encoding, expected):
    assert spelt(text, encoding) == expected


def test_a_summary_that_is_piped_in_cp1252_keeps_its_signs(tmp_path):
    done = cli(
        "run",
        write(tmp_path, PANEL),
        env=os.environ | {"PYTHONIOENCODING": "cp1252", "COLUMNS": "200"},
        errors="replace",
    )
    assert done.returncode == 0 and "psi = -1" in done.stdout and "?" not in done.stdout + done.stderr


@NARROW
@pytest.mark.parametrize(
    "arguments",
    [["run", ROOT / f"studies/{name}.toml"] for name in ("check", "panel", "shear-table")]
    + [["validate", "--all"], ["--help"], ["run", "--help"]],
    ids=lambda arguments: str(arguments[-1]).rpartition(os.sep)[2],
)
def test_a_narrow_encoding_says_all_that_utf_8_does(monkeypatch, arguments, encoding):
    monkeypatch.setenv("COLUMNS", "400")  # so that lines break in the same places

    def words(text):
        return re.sub(r"[\s|─+-]", "", text)  # rich rules its tables with other characters

    full, narrow = (command(*arguments, encoding=name).stdout for name in ("utf-8", encoding))
    assert words(narrow) == words(spelt(full.replace("─", ""), encoding)) != ""
    assert "?" not in narrow and "\\u" not in narrow


def test_columns_stay_under_headings_that_are_spelt_out():
    lines = command("run", ROOT / "studies/shear-table.toml", encoding="ascii").stdout.splitlines()
    rule = next(number for number, line in enumerate(lines) if line.startswith("---"))
    heading, row = ([bar.start() for bar in re.finditer(r"\|", lines[rule + side])] for side in (-1, 1))
    assert "alpha|" in lines[rule - 1]
    assert heading == row != []


@NARROW
def test_titles_paths_warnings_and_json_keep_every_character(tmp_path, encoding):
    title = "橋 ψ"
    path = write(tmp_path, CHECK | {"title": title, "material": {"yield_stress": "150 ksi"}}, "ψ橋.toml")
    done = command("run", path.name, encoding=encoding)
    assert done.stdout.startswith(r"\u6a4b psi")
    assert r"Warning: \u03c8\u6a4b.toml: " in done.stderr and rf"results{os.sep}\u03c8\u6a4b: " in done.stderr
    assert strict_json(command("run", path, "--json", encoding=encoding).stdout)["title"] == title


@NARROW
def test_an_error_tells_a_symbol_from_its_spelling(tmp_path, encoding):
    path = write(tmp_path, PANEL | {"kind": "ψ"})
    done = command("run", path, "--json", encoding=encoding)
    assert_one_line(done, 2, '"psi"', r"psi for \u03c8")
    assert '"ψ"' in strict_json(done.stdout)["error"]
    assert r"\u6a4b" in command("橋", encoding=encoding).stderr


def padded(done):
    return [line for line in (done.stdout + done.stderr).splitlines() if line != line.rstrip()]


@pytest.mark.parametrize("name", PIPED)
def test_a_piped_run_has_no_padding_and_no_progress(tmp_path, name):
    done = command("run", write(tmp_path, PIPED[name]))
    assert done.returncode == (name == "failing") and done.stdout.count("\n") > 5, done.stderr
    assert padded(done) == []
    told = r"Warning: |Results are in |[\d,]+ points, needing "
    assert [line for line in done.stderr.splitlines() if not re.match(told, line)] == []


@pytest.mark.parametrize(
    "line",
    ["", "--help", "run --help", "plot --help", "validate", "validate --all", "init check", "init x", "run", "x"],
)
def test_no_other_command_pads_its_lines(line):
    done = command(*line.split())
    assert (done.stdout + done.stderr).strip() and padded(done) == []


def test_a_list_of_mistakes_is_not_padded(tmp_path):
    done = command("run", write(tmp_path, CHECK | {"material": {"yield_stress": "36 "}, "limit ": {}}))
    assert done.returncode == 2 and done.stderr.count("\n") == 2 and padded(done) == []


@pytest.fixture
def forced_colour(monkeypatch):
    for name, value in {"FORCE_COLOR": "1", "TERM": "xterm"}.items():
        monkeypatch.setenv(name, value)
    for name in ("NO_COLOR", "TTY_COMPATIBLE", "TTY_INTERACTIVE"):
        monkeypatch.delenv(name, raising=False)


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.mark.parametrize(("stream", "has_bars"), [(Terminal, True), (io.StringIO, False)])
def test_only_a_terminal_has_bars_even_where_colour_is_forced(monkeypatch, forced_colour, stream, has_bars):
    monkeypatch.setattr(sys, "stderr", stream())
    with terminal.progress_display() as progress:
        progress("Laying out stiffeners", 1, 4)
    assert ("Laying out stiffeners" in sys.stderr.getvalue()) == has_bars


@pytest.mark.skipif(os.name == "nt", reason="an old Windows console takes its colours by other means")
def test_a_terminal_keeps_the_colour_of_the_verdict(tmp_path, forced_colour):
    assert "\x1b[1;7;32m PASSES \x1b[0m" in command("run", write(tmp_path, CHECK)).stdout


@pytest.mark.slow
def test_a_pipe_is_told_once_that_the_cluster_has_no_worker(tmp_path, monkeypatch):
    monkeypatch.setattr(execute, "WORKERLESS_SECONDS", 1)
    settings = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=0, host="127.0.0.1", dashboard_address=None, scheduler_kwargs=settings) as cluster:
        done = command("run", write(tmp_path, PIPED["sweep"]), "--scheduler", cluster.scheduler_address)
    assert_one_line(done, 3, "no workers")
    assert done.stderr.count("Waiting for the cluster to have a worker.\n") == 1


class ClosedPipe(io.TextIOWrapper):
    def __init__(self, number):
        super().__init__(open(os.devnull, "wb"), "utf-8")  # noqa: PTH123, SIM115
        self.number = number

    def write(self, text):
        "".join([text])  # as any text stream, it takes no bytes
        raise OSError(self.number, os.strerror(self.number))


@pytest.mark.parametrize("number", [errno.EPIPE, errno.EINVAL])
@pytest.mark.parametrize(("deflection", "status"), [(800, 0), (2000, 1)])
def test_a_closed_pipe_changes_neither_the_run_nor_its_exit_status(tmp_path, number, deflection, status):
    path = write(tmp_path, CHECK | {"limits": {"deflection": deflection}})
    for arguments, expected in ((["run", path], status), (["run", path, "--json"], status), (["--help"], 0)):
        with ClosedPipe(number) as pipe:
            done = command(*arguments, stdout=pipe)
        assert (done.returncode, "Error" in done.stderr) == (expected, False)
    assert (tmp_path / "results/study/result.json").exists()


def test_a_full_disk_behind_standard_output_is_still_an_error(tmp_path):
    with ClosedPipe(errno.ENOSPC) as pipe:
        assert_one_line(command("run", write(tmp_path, CHECK), stdout=pipe), 3, "disk is full")


def test_streams_that_are_absent_take_text(monkeypatch):
    for name in ("stdout", "stderr"):
        monkeypatch.setattr(sys, name, None)
    streams.wrap_streams()
    for stream in (sys.stdout, sys.stderr):
        assert stream.write("ψ") == 1
        stream.close()
