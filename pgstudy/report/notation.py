"""Symbols are written as plain text, such as F_y, for the terminal and the store. Here they are set for the eye."""

import re

SUBSCRIPT = re.compile(r"(?<![a-z])([^\W\d_]′?)_([A-Za-z0-9α-ωΔℓ]+(?:,[A-Za-z0-9]+)*)")
"""One letter and its subscript. A name such as web_fatigue has a whole word before its underscore."""


def in_words(name: str) -> str:
    return name.replace("_", " ")


def typeset(text: str) -> str:
    """pgstudy's own text for matplotlib: symbols with subscripts, and names as words. Never give it a user's."""
    words = SUBSCRIPT.split(text)
    parts = [in_words(words[0])]
    for letter, subscript, rest in zip(words[1::3], words[2::3], words[3::3], strict=True):
        group = f"{{{subscript}}}" if subscript[1:] else subscript  # each pair of braces takes a millisecond to parse
        parts += [rf"$\rm {letter}_{group}$", in_words(rest)]
    return "".join(part if index % 2 else part.replace("$", r"\$") for index, part in enumerate(parts))
