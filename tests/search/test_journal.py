"""A search that resumes from its journal is the search that was never broken off."""

import json
from dataclasses import replace
from functools import cache

import pytest
from examples import problem

from pgstudy.design.breathing import Solutions
from pgstudy.design.problem import Search
from pgstudy.design.stock import US_STOCK
from pgstudy.errors import InputError
from pgstudy.progress import silent
from pgstudy.search import trials
from pgstudy.search.bound import Explorer
from pgstudy.search.catalogue import Catalogue

PROBLEM = problem(400.0, unbraced_length=100.0, stock=replace(US_STOCK, stiffener_grid=40.0))
COUNT = 90
"""Into NSGA-II's fifth generation of 20."""


def search(front, count, journal=None, asked=PROBLEM):
    explorer = Explorer(Catalogue(asked, Search(trials=count, seed=3)), Solutions(asked))
    return trials.run_trials(explorer, front, journal, silent)


@cache
def unbroken(front):
    return search(front, COUNT)[0]


@pytest.fixture
def journal(tmp_path):
    return trials.Journal(tmp_path / "journal", "key")


@pytest.mark.parametrize("front", ["depth", "stiffeners"])
@pytest.mark.parametrize("cuts", [[7], [20], [21], [33], [40], [59], [61], [25, 47, 80]], ids=str)
@pytest.mark.slow
def test_a_resumed_front_is_the_unbroken_one(journal, front, cuts):
    for cut in cuts:
        search(front, cut, journal)
    assert search(front, COUNT, journal) == (unbroken(front), cuts[-1])


def test_a_front_with_one_section_to_choose_from_resumes(journal):
    sizes = {"web_depth": (50.0,), "web_thickness": (0.375,), "flange_width": (14.0,), "flange_thickness": (1.0,)}
    asked = replace(PROBLEM, stock=replace(PROBLEM.stock, **sizes))
    search("depth", 43, journal, asked)
    assert search("depth", 45, journal, asked) == (search("depth", 45, None, asked)[0], 43)


@pytest.mark.parametrize("front", [None, "depth", "stiffeners"])
@pytest.mark.slow
def test_another_versions_trials_are_evaluated_again(journal, front, monkeypatch):
    search(front, 45, journal)
    records = [json.loads(line) for line in journal.path.read_bytes().splitlines()]
    for record in records[2:]:
        record["user_attrs"]["version"] = "0.0.1"
        record["user_attrs"]["result"] |= {"cost": 0.0, "feasible": True}
        record |= {"values": [0.0, 0.0]} if front else {"value": 0.0}
    journal.path.write_bytes("".join(json.dumps(record) + "\n" for record in records).encode())
    assert search(front, 65, journal) == (unbroken(front)[:65], 45)

    calls, evaluate = [], trials.evaluate
    monkeypatch.setattr(trials, "evaluate", lambda *arguments: calls.append(1) or evaluate(*arguments))
    assert search(front, COUNT, journal) == (unbroken(front), 65)
    assert len(calls) == COUNT - (19 if front else 20)  # of this version's 20, one began a generation


def test_another_versions_trial_beyond_this_catalogue_takes_its_last_size(journal, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(trials, "__version__", "0.0.1")
        search(None, 5, journal)
    found, resumed = search(None, 5, journal, replace(PROBLEM, stock=replace(PROBLEM.stock, web_depth=(50.0,))))
    assert resumed == 5 and all(50 < trial.depth < 60 for trial in found)


def test_a_journal_of_a_later_format_is_refused(journal):
    search(None, 1, journal)
    journal.path.write_bytes(journal.path.read_bytes().replace(b'"format_version":1', b'"format_version":99'))
    with pytest.raises(InputError, match="later pgstudy"):
        search(None, 2, journal)
