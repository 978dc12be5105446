"""What the command prints loses nothing in a narrow encoding, and a closed pipe changes nothing."""

import errno
import io
import os
import re
import sys

import pytest
from commands import assert_one_line, command
from examples import ROOT, cli, strict_json, study, write

from pgstudy import streams
from pgstudy.charset import spelt
from pgstudy.report import files, grids

NARROW = pytest.mark.parametrize("encoding", ["cp1252", "cp437", "ascii"])
CHECK = study("check", ["fatigue"])
PANEL = study("panel")


@pytest.fixture(autouse=True)
def in_an_empty_folder_without_figures(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(files, "render_files", lambda study, result: {})
    monkeypatch.setattr(grids, "grid_files", lambda dataset: {})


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
