"""Imports run one way, as docs/architecture.md says, and the public names are all there."""

import ast
import sys

import pytest
from examples import ROOT

import pgstudy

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


@pytest.mark.parametrize("code", ["aisc360", "aashto", "en1993"])
def test_no_code_outside_the_rules_and_their_validation_knows_a_code(code):
    others = (
        path
        for path in SOURCES
        if home(path) not in ("rules", "validation") and path != ROOT / "pgstudy/study/eurocode.py"
    )
    assert [path.name for path in others if code in path.read_text("utf-8")] == []


@pytest.mark.parametrize("name", pgstudy.__all__)
def test_each_public_name_exists_and_is_documented(name):
    assert getattr(pgstudy, name) is not None
    assert f"`{name}" in (ROOT / "docs/python-api.md").read_text(encoding="utf-8")
