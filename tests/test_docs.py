"""The manual's examples run, its links lead somewhere, and it leaves out no key or option."""

import json
import re
import shlex
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
import typer
from commands import command
from examples import ROOT

import pgstudy
from pgstudy.cli import app
from pgstudy.study.keys import Keys

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
TUTORIAL = ROOT / "docs/tutorial.md"


def text_of(page):
    return page.read_text(encoding="utf-8")


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", text_of(page), re.DOTALL | re.MULTILINE)


def prose(page):
    return re.sub(r"^```.*?^```", "", text_of(page), flags=re.DOTALL | re.MULTILINE)


def pages_with(language, word=""):
    """But for the tutorial, whose steps depend on one another."""
    pages = [page for page in PAGES if any(re.search(word, block, re.MULTILINE) for block in blocks(page, language))]
    return pytest.mark.parametrize("page", [page for page in pages if page != TUTORIAL], ids=lambda page: page.name)


def run_line(line):
    return command(*shlex.split(line, comments=True)[1:])


@pytest.mark.slow
@pages_with("toml", "^kind")
def test_whole_studies_run(page):
    for data in map(tomllib.loads, blocks(page, "toml")):
        if "kind" in data:
            result = pgstudy.run(data)
            assert result.passes is not False and not result.data["warnings"], data


@pytest.mark.slow
@pages_with("python")
def test_python_examples_run_as_one_script(page, tmp_path):
    shutil.copytree(ROOT / "studies", tmp_path / "studies")
    (tmp_path / "example.py").write_text("\n".join(blocks(page, "python")), encoding="utf-8")
    done = subprocess.run(
        [sys.executable, "example.py"], cwd=tmp_path, capture_output=True, encoding="utf-8", check=False
    )
    assert done.returncode == 0, done.stderr


@pytest.mark.slow
@pages_with("sh", "^pgstudy ")
def test_commands_run(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "studies", tmp_path / "studies")
    monkeypatch.chdir(tmp_path)
    lines = "".join(blocks(page, "sh")).splitlines()
    if any("results/sweep" in line for line in lines):  # the demo leaves it
        pgstudy.run("studies/sweep.toml", "results/sweep", workers=1, figures=False)
    for line in lines:
        if line.startswith("pgstudy ") and "--scheduler" not in line:  # that needs the reader's own cluster
            done = run_line(line)
            assert done.returncode == 0, (line, done.stderr)


@pytest.mark.slow
def test_the_tutorial_goes_as_it_says(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "80")
    first, flange, search = blocks(TUTORIAL, "toml")
    mended = "".join(first.splitlines(keepends=True)[:-1]) + flange
    lightest = mended.replace('"check"', '"optimize"').partition("[girder]")[0] + search
    steps = [("floor", first, 1), ("floor", mended, 0), ("lightest", lightest, 0)]
    *lines, last = blocks(TUTORIAL, "sh")
    results = []
    for (name, study, status), line, quoted in zip(steps, lines, blocks(TUTORIAL, "text"), strict=True):
        Path(f"{name}.toml").write_text(study, encoding="utf-8")
        done = run_line(line)
        assert (done.returncode, "Warning" in done.stderr) == (status, False), done.stderr
        assert [row for row in quoted.splitlines() if row not in done.stdout] == []
        results.append(json.loads(Path("results", name, "result.json").read_text(encoding="utf-8")))

    guess, by_hand, found = results
    assert guess["checks"]["bending"]["demand"] == pytest.approx(6.57 * 60**2 / 8 * 12, rel=5e-4)
    assert (guess["weight"]["web"] + guess["weight"]["flanges"]) / 60_000 == pytest.approx(0.14, abs=0.005)
    assert f"That is {1 - found['weight']['total'] / by_hand['weight']['total']:.0%} lighter" in prose(TUTORIAL)
    assert len(found["girder"]["stiffeners"]) == 6 and "six pairs" in prose(TUTORIAL)
    assert run_line(last).returncode == 0
    report = text_of(tmp_path / "final/report.html")
    assert all(words in report for words in ("PASSES", "8,751 lb", ">Inputs<", ">Not checked<", ">Cutting list<"))


def links(page):
    """Each as the file that it leads to, and its anchor."""
    found = re.findall(r'(?:\]\(|src=")([^)"#:\s]*)(?:#([^)]*))?[)"]', prose(page))
    return [((page.parent / name).resolve() if name else page, anchor) for name, anchor in found]


def anchors(page):
    """As GitHub makes them from the headings."""
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", [*PAGES, *sorted(ROOT.glob("notebooks/*.ipynb"))], ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    assert [file for file, _ in links(page) if not file.exists()] == []
    assert [(file.name, anchor) for file, anchor in links(page) if anchor and anchor not in anchors(file)] == []


def test_every_page_is_within_two_links_of_the_readme():
    near = {file for file, _ in links(ROOT / "README.md") if file.suffix == ".md"}
    reached = near | {file for page in near for file, _ in links(page)}
    assert [page.name for page in PAGES[1:] if page.resolve() not in reached] == []


def test_the_pages_that_the_source_names_exist():
    sources = [path for ending in ("py", "toml", "html", "js") for path in ROOT.glob(f"pgstudy/**/*.{ending}")]
    named = {name for path in sources for name in re.findall(r"docs/[\w-]+\.md", text_of(path))}
    assert named and [name for name in named if not (ROOT / name).exists()] == []


HOMES = {
    "search": ["searches"],
    "grid": ["sweeps"],
    "chart": ["sweeps"],
    "panel": ["panels"],
    "bridge": ["bridges"],
    "deck": ["bridges"],
    "eurocode": ["eurocode"],
    "girder": ["study-files", "continuous"],
    "loads": ["study-files", "loads", "force-tables", "bridges"],
    "": ["study-files", "sweeps", "bridges", "eurocode"],
}
"""The pages for each table's keys, where those are not all in study-files.md."""


def test_every_key_that_a_study_is_asked_for_is_on_its_page(monkeypatch):
    """The examples need not give a key: the reader asks each of their tables for all that it knows."""
    asked, has = set(), Keys.has
    monkeypatch.setattr(Keys, "has", lambda keys, key: asked.add((keys.path, key)) or has(keys, key))
    for path in [*ROOT.glob("studies/**/*.toml"), *ROOT.glob("pgstudy/study/templates/*.toml")]:
        pgstudy.load_study(path)
    pgstudy.parse_study(tomllib.loads(re.sub(r"(?m)^# (?=\[\[|\w+ = )", "", pgstudy.template("bridge"))))
    for data in (tomllib.loads(block) for page in PAGES for block in blocks(page, "toml")):
        if "kind" in data:
            pgstudy.parse_study(data)

    def documented(path):
        names = HOMES.get(re.match(r"\w*", path)[0], ["study-files"]) + ["quantities"] * ("." in path)
        spans = (span for name in names for span in re.findall("`(.+?)`", prose(ROOT / f"docs/{name}.md")))
        return set(re.findall(r"\w+", " ".join(spans)))

    words = {path: documented(path) for path in {path for path, _ in asked}}
    assert {("deck.studs", "per_row"), ("search", "max_solutions"), ("panel", "gauge")} <= asked
    assert sorted((path, key) for path, key in asked if key not in words[path]) == []


def test_every_command_and_option_is_on_the_commands_page():
    commands = typer.main.get_command(app).commands
    options = {name for one in commands.values() for option in one.params for name in option.opts if "--" in name}
    expected = [f"pgstudy {name}" for name in commands] + sorted(options)
    assert "--workers" in expected
    assert [name for name in expected if not re.search(rf"[`\[]{name}\b", prose(ROOT / "docs/commands.md"))] == []
