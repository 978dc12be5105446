"""Pieces of the messages about input."""

import difflib
from collections.abc import Iterable, Mapping


def one_line(text: str, most: int = 60) -> str:
    """The user's text, shortened and without control characters."""
    short = text if len(text) <= most else text[: most - 1] + "…"
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in short)


def shown(value: object) -> str:
    """A value much as the study file spells it."""
    if isinstance(value, str):
        return f"'{one_line(value)}'" if '"' in value else f'"{one_line(value)}"'
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int) and abs(value) > 10**30:
        return "a huge number"
    if isinstance(value, Mapping):
        return "a table"
    if isinstance(value, list | tuple):
        return "a list"
    return "nothing" if value is None else one_line(str(value))


def listed(names: Iterable[str], most: int = 30) -> str:
    """Names in quotes, each once."""
    distinct = list(dict.fromkeys(names))
    more = f" and {len(distinct) - most:,} more" if len(distinct) > most else ""
    return ", ".join(map(shown, distinct[:most])) + more


def nearest(word: str, choices: Iterable[str], cutoff: float = 0.7) -> str | None:
    """The choice that `word` is most likely a misspelling, or a part, of."""
    by_lower = {choice.lower(): choice for choice in choices}
    word = word.lower()[:60]
    close = difflib.get_close_matches(word, by_lower, 1, cutoff)
    close = close or [choice for choice in by_lower if word in choice.replace("-", "_").split("_")]
    return by_lower[close[0]] if close else None


def choose_from(word: object, choices: Iterable[str]) -> str:
    """The mend for a word that is none of the choices."""
    choices = list(choices)
    guess = nearest(word, choices, 0.6) if isinstance(word, str) else None
    listed = ", ".join(shown(choice) for choice in choices)
    return (f"Did you mean {shown(guess)}? " if guess else "") + f"Choose from {listed}."
