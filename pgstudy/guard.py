"""Whether a run may use a results folder, given what the folder holds already."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from pgstudy import folder as folders
from pgstudy.errors import InputError
from pgstudy.moves import discard
from pgstudy.study.model import Study
from pgstudy.version import FORMAT_VERSION, __version__


def provenance(study: Study) -> dict[str, Any]:
    resolved = json.loads(json.dumps(study.resolved))
    return {"study": resolved, "version": __version__, "format_version": FORMAT_VERSION}


def stored_grids(folder: Path) -> tuple[dict[str, Any], dict[str, Any]]:
    """The attributes of the finished store and of the unfinished one; each is empty where there is none."""
    finished = folders.read_json(folder / folders.STORE / "zarr.json").get("attributes", {})
    return finished, folders.read_json(folder / folders.PARTIAL / "manifest.json")


def same_run(stored: Mapping[str, Any], study: Study) -> bool:
    return all(stored.get(key) == value for key, value in provenance(study).items())


def claim(folder: Path, study: Study, is_grid: bool, overwrite: bool) -> None:
    """An edited check, search or panel replaces its own results. Nothing else is replaced unasked."""
    finished, unfinished = stored_grids(folder)
    if overwrite:
        if not same_run(unfinished, study):
            discard(folder / folders.PARTIAL)
        return
    earlier, resolved = folders.read_json(folder / folders.RESULT), provenance(study)["study"]
    if earlier:
        folders.check_format(earlier.get("format_version"), folder / folders.RESULT)
    if stored := unfinished or finished:
        if same_run(stored, study):
            return
        held = "a different study"
        if stored.get("study") == resolved:
            held = (
                f"this study as run by pgstudy {stored.get('version')}, whose numbers may differ from {__version__}'s"
            )
        held = f"{'an unfinished run' if unfinished else 'the results'} of {held}"
    elif (folder / folders.STORE).exists():
        held = f"a {folders.STORE} that is damaged, or not pgstudy's"
    elif earlier and earlier.get("study") != resolved and (is_grid or earlier.get("kind") != study.kind):
        held = f"the results of a different study, of kind {earlier.get('kind')}"
    else:
        return
    raise InputError(f"{folder}: holds {held}; choose another --out, or add --overwrite to replace it")


def record(study: Study, data: Mapping[str, Any]) -> dict[str, Any]:
    """What `result.json` holds of a run with this result."""
    warnings = [*study.warnings, *data.get("warnings", ())]
    return {"kind": study.kind, "title": study.title, **data, "warnings": warnings, **provenance(study)}
