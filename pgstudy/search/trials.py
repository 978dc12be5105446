"""Optuna's search of a catalogue, with a journal from which an interrupted search resumes."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import optuna
from optuna.distributions import BaseDistribution
from optuna.samplers import BaseSampler, NSGAIISampler, TPESampler
from optuna.storages.journal import JournalFileBackend, JournalStorage
from optuna.study import StudyDirection
from optuna.trial import FrozenTrial, TrialState

from pgstudy.errors import InputError
from pgstudy.folder import check_format, whole_lines
from pgstudy.mechanics.loads import SAME_PLACE
from pgstudy.progress import Progress
from pgstudy.rules.base import ROUNDING
from pgstudy.search.bound import Explorer
from pgstudy.version import FORMAT_VERSION, __version__

_POPULATION = 20
_FAR = 1e6


@dataclass(frozen=True)
class Trial:
    """A section, or a frame, that optuna tried. For the limits on the web, `feasible` rests on the surface."""

    number: int
    cost: float
    depth: float
    count: int
    feasible: bool


class _Tpe(TPESampler):
    def infer_relative_search_space(self, study: optuna.Study, trial: FrozenTrial) -> dict[str, BaseDistribution]:
        """All trials have the same sizes to choose from. A new sampler would go through each of them to learn that."""
        done = study.get_trials(deepcopy=False, states=[TrialState.COMPLETE])
        return {name: one for name, one in sorted(done[0].distributions.items()) if not one.single()} if done else {}


class _Unsynced(JournalFileBackend):
    """Optuna's own waits for the disk after every trial, which can take longer than the trial."""

    def __init__(self, path: str, lock: Any) -> None:
        super().__init__(path, lock)
        self._path = Path(path)

    def append_logs(self, logs: list[dict[str, Any]]) -> None:
        with self._path.open("ab") as file:
            file.write(b"".join(json.dumps(log, separators=(",", ":")).encode() + b"\n" for log in logs))


@dataclass(frozen=True)
class Journal:
    """A journal file that only this run writes. `key` identifies the study, so a changed one starts afresh."""

    path: Path
    key: str

    def acquire(self) -> bool:
        """As optuna's file lock: no lock is needed, and one left by a killed run would stall the next."""
        return True

    def release(self) -> None:
        """Nothing is held."""

    def open(self, name: str, directions: list[StudyDirection]) -> optuna.Study:
        if self.path.exists():
            whole_lines(self.path)  # optuna would append to half a line, and spoil the next
        try:
            storage = JournalStorage(_Unsynced(str(self.path), self))
            study = optuna.create_study(
                storage=storage, study_name=f"{name} {self.key}", directions=directions, load_if_exists=True
            )
        except (ValueError, KeyError, TypeError, AssertionError) as error:
            raise InputError(f"{self.path}: the search journal is damaged; delete it to search afresh") from error
        if "format_version" not in study.user_attrs:
            study.set_user_attr("format_version", FORMAT_VERSION)
        check_format(study.user_attrs["format_version"], self.path)
        return study


def evaluate(explorer: Explorer, number: int, max_depth: float, max_count: float) -> tuple[Trial, dict[str, float]]:
    """A section with its cheapest layout, and its constraints: each is zero or less where it is met."""
    plates, utilization, depth, layout = explorer.tried(number, max_depth, max_count)
    constraints = {
        "section": min(utilization, _FAR) - 1 - ROUNDING,
        "depth": (depth - SAME_PLACE) / max_depth - 1,
        "stiffeners": 0.0 if layout else 0.1,
    }
    cost = plates + (layout.cost if layout else 0.0)
    return Trial(number, cost, depth, layout.count if layout else 0, layout is not None), constraints


def run_trials(
    explorer: Explorer,
    front: str | None,
    journal: Journal | None,
    progress: Progress,
    carry_on: Callable[[int], bool] | None = None,
) -> tuple[list[Trial], int]:
    """Minimise the cost or, for a `front`, trade it against "depth" or "stiffeners".

    Returns the trials, and how many of them came from the journal. `carry_on`, given the number done so far,
    replaces the search's count of trials.
    """
    catalogue, search = explorer.catalogue, explorer.catalogue.search
    directions = [StudyDirection.MINIMIZE] * (2 if front else 1)
    verbosity = optuna.logging.get_verbosity()
    optuna.logging.set_verbosity(optuna.logging.ERROR)
    stage = f"Trade-off against {front}" if front else "Optuna trials"
    highest = {name: len(sizes) - 1 for name, sizes in catalogue.choices.items()}
    if search.is_stepped:  # the flanges' thicknesses follow from the rest
        highest = {name: high for name, high in highest.items() if not name.endswith("flange_thickness")}
    if front == "stiffeners":
        highest["max_stiffeners"] = int(min(search.count_limit, int(explorer.network.copies.sum()) // 2))

    def objective(trial: optuna.Trial) -> list[float]:
        chosen = {name: trial.suggest_int(name, 0, high) for name, high in highest.items()}
        number = catalogue.number([chosen.get(name, 0) for name in catalogue.choices])
        max_count = chosen.get("max_stiffeners", search.count_limit)
        result, constraints = evaluate(explorer, number, search.depth_limit, max_count)
        for name, value in constraints.items():
            trial.set_constraint(name, value)
        trial.set_user_attr("result", vars(result))
        trial.set_user_attr("version", __version__)
        return [result.cost, result.depth if front == "depth" else result.count][: len(directions)]

    def take_up(earlier: FrozenTrial) -> None:
        """Add a trial from the journal, or run it again with the same sizes where its result is not enough.

        The rules change between versions, so another version's verdict is not trusted. And the first trial of each of
        NSGA-II's generations picks the parents and leaves them in the study, where no journal of trials has them.
        """
        picks_parents = front is not None and earlier.number % _POPULATION == 0
        if earlier.user_attrs.get("version") == __version__ and not picks_parents:
            study.add_trial(earlier)
            return
        study.enqueue_trial({name: min(earlier.params.get(name, 0), high) for name, high in highest.items()})
        trial, sampler = study.ask(), study.sampler
        if isinstance(sampler, NSGAIISampler):  # it does neither for a trial whose sizes are given
            generation = sampler.get_trial_generation(study, study.get_trials(deepcopy=False)[-1])
            sampler.get_parent_population(study, generation)
        study.tell(trial, objective(trial))
        progress(stage, earlier.number + 1, search.trials)

    try:
        # Trials run in memory and go to the journal whole: one write each, and none is ever left half done.
        study = optuna.create_study(directions=directions, sampler=_sampler(search.seed, 0, front is not None))
        stored = journal.open(front or search.objective, directions) if journal else None
        for earlier in stored.trials[: search.trials] if stored else []:
            take_up(earlier)
        resumed = done = len(study.trials)
        while carry_on(done) if carry_on else done < search.trials:
            study.sampler = _sampler(search.seed, done, front is not None)
            trial = study.ask()
            finished = study.tell(trial, objective(trial))
            if stored:
                stored.add_trial(finished)
            done += 1
            progress(stage, done, search.trials)
        return [Trial(**trial.user_attrs["result"]) for trial in study.get_trials(deepcopy=False)], resumed
    finally:
        optuna.logging.set_verbosity(verbosity)


def _sampler(seed: int, trial: int, trade_off: bool) -> BaseSampler:
    """Seeded for one trial, so that a resumed search goes on exactly as an unbroken one would."""
    state = int(np.random.SeedSequence([seed, trial]).generate_state(1)[0])
    return NSGAIISampler(population_size=_POPULATION, seed=state) if trade_off else _Tpe(seed=state)
