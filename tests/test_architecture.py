"""Imports run one way, as docs/architecture.md says, and the public names are all there."""

import ast
import re
import sys

import pytest
from examples import ROOT

import pgstudy
from pgstudy.rules import RULE_SETS

LAYERS = [
    {"version", "errors", "arrays", "units", "progress", "charset", "moved"},
    {"moves", "streams", "crew", "helper"},
    {"folder"},
    {"mechanics"},
    {"web"},
    {"rules"},
    {"design", "validation"},
    {"search"},
    {"sweep"},
    {"study"},
    {"report"},
    {"guard"},
    {"grid_runs"},
    {"runs", "stored"},
    {"cli", "__main__", "__init__"},
]
RANK = {name: rank for rank, layer in enumerate(LAYERS) for name in layer}
SOURCES = sorted((ROOT / "pgstudy").rglob("*.py"))
CODES = sorted(path.parent.name for path in (ROOT / "pgstudy/rules").glob("*/__init__.py"))
NAMES = {*CODES, *RULE_SETS, *(rules.title for rules in RULE_SETS.values()), "aisc", "lrfd", "asd"}


def imports(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from ([*node.module.split("."), alias.name] for alias in node.names)


def home(path):
    return path.relative_to(ROOT / "pgstudy").parts[0].removesuffix(".py")


def test_no_module_imports_a_later_layer():
    backwards = [
        (path.name, parts)
        for path in SOURCES
        for parts in imports(path)
        if parts[0] == "pgstudy" and RANK[parts[1]] > RANK[home(path)]
    ]
    assert backwards == []


def test_the_engineering_core_knows_only_numpy_and_scipy():
    used = {parts[0] for path in SOURCES if home(path) in ("mechanics", "web", "rules") for parts in imports(path)}
    assert used - set(sys.stdlib_module_names) == {"numpy", "scipy", "threadpoolctl", "pgstudy"}


def lives_in(path, *places):
    return path.relative_to(ROOT / "pgstudy").as_posix().startswith(places)


@pytest.mark.parametrize("code", CODES)
def test_no_module_outside_a_codes_package_imports_it(code):
    """But for the list of rule sets, the published examples, the code's own table in a study, and released paths."""
    own = f"rules/{code}/", f"rules/{code}_", "rules/__init__", "validation/", *["study/eurocode"] * (code == "en1993")
    others = (path for path in SOURCES if not lives_in(path, *own))
    assert [path.name for path in others for parts in imports(path) if parts[:3] == ["pgstudy", "rules", code]] == []


def asks_which_rules(node):
    """By a rule set's name, title or class, or by whether it is one of `RULE_SETS`."""
    if isinstance(node, ast.Compare | ast.Match):
        sides = [node.left, *node.comparators] if isinstance(node, ast.Compare) else [node.subject, *node.cases]
        texts = {part.value for side in sides for part in ast.walk(side) if isinstance(part, ast.Constant)}
        return bool(texts & NAMES) or any(ast.unparse(side).startswith("RULE_SETS[") for side in sides)
    pattern = r"(type|isinstance)\([\w.]*rules\b|[\w.]*rules\.(name|title)\.(starts|ends)with|[\w.]*rules\.lrfd$"
    return isinstance(node, ast.Call | ast.Attribute) and bool(re.match(pattern, ast.unparse(node)))


@pytest.mark.parametrize(
    "source",
    [
        'rules.name == "basler"',
        'name in ("aisc360-asd", other)',
        '"aisc" in problem.rules.name',
        'problem.rules is RULE_SETS["en1993"]',
        'self.rules.name.startswith("a")',
        "type(problem.rules).__name__",
        "isinstance(rules, Eurocode)",
    ],
)
def test_a_question_about_the_rules_is_seen_through(source):
    assert any(map(asks_which_rules, ast.walk(ast.parse(source))))


def test_no_code_asks_which_rule_set_it_has():
    """But for the reader of [eurocode], which must find the rules that its settings are for."""
    asked = [
        (path.name, node.lineno)
        for path in SOURCES
        if not lives_in(path, "study/eurocode")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if asks_which_rules(node)
    ]
    assert asked == []


@pytest.mark.parametrize("name", pgstudy.__all__)
def test_each_public_name_exists_and_is_documented(name):
    assert getattr(pgstudy, name) is not None
    assert f"`{name}" in (ROOT / "docs/python-api.md").read_text(encoding="utf-8")
