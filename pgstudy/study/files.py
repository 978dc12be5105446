"""Text files as editors and spreadsheets save them, and TOML with a hint for each common slip."""

import codecs
import re
import tomllib
from contextlib import suppress
from pathlib import Path
from typing import Any

from pgstudy.errors import InputError
from pgstudy.study import limits
from pgstudy.study.wording import one_line

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
ZIP, OLD_WORKBOOK = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_GARBLED = re.compile(r"[ÂÃ][\xa0-\xbf]|([\xa1-\xff])(?!\1)[\xa1-\xff]{3}")
"""What UTF-8, and other alphabets, look like when read as Windows-1252."""
_HINTS = (
    (r"=\s*[\[{]?\s*[“”„‘’]", 'Replace the curly quotes with straight ones (").'),
    (r'"[^"=,]*[0-9½¼¾⅛⅜⅝⅞]""', 'An inch mark ends the text early. Write "3/8 in", \'3/8"\' or "12\'-6\\"".'),
    (r'"[^"]*\\', "Write a path with forward slashes, or in single quotes."),
    (r"=\s*(True|False|TRUE|FALSE|yes|no)\b", "Write true or false, in small letters."),
    (r"=\s*-?[0-9]+,[0-9]", "Write a plain number with a decimal point, and no commas: 0.5 or 2_000_000."),
    (r"[=\[,]\s*-?(\.[0-9]|[0-9]+\.(?![0-9]))", "Put a digit on each side of the decimal point: 0.5 or 2.0."),
    (r"=\s*\[?\s*-?[0-9][0-9./ ]*(?![eE][-+0-9])[A-Za-z'\"%]", 'Put the number and its unit in quotes: "36 ksi".'),
    (r"=\s*(?!true|false)[A-Za-z]", "Put the text in quotes."),
    (r"^\s*\w+\s*:", "Write key = value, with an equals sign."),
    (r"^\s*\w+ +\w[\w ]*=", "Join the words of a key with underscores."),
    (r"^[^#]*\{[^}]*$", "Keep a { ... } table on one line."),
)


def read_text(path: Path, most_bytes: int, words_matter: bool = False) -> str:
    return decode_text(read_bytes(path, most_bytes), words_matter)


def read_bytes(path: Path, most_bytes: int) -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(most_bytes + 1)
    except FileNotFoundError:
        raise InputError("there is no such file. Check its name and its folder.") from None
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or "not a usable path"
        raise InputError(f"the file cannot be read ({cause}). Check its name and its permissions.") from None
    if len(content) > most_bytes:
        raise InputError(f"the file is over the limit of {most_bytes // 10**6} MB. Check that it is the right one.")
    return content


def decode_text(content: bytes, words_matter: bool = False) -> str:
    """Text in UTF-8, UTF-16, UTF-32 or Windows-1252, with plain line ends.

    Another code page garbles words but not numbers, so it is refused only if `words_matter`.
    """
    if content.startswith((ZIP, OLD_WORKBOOK)):
        raise InputError("this is a workbook or a document, not text. Save it as plain text.")
    text = _decoded(content, words_matter).lstrip("\ufeff").rstrip("\x1a\0")
    if "\0" in text:
        raise InputError("this is not a text file. Save it as plain text, in UTF-8.")
    return re.sub(r"\r+\n|\r", "\n", text) if "\r" in text else text


def _decoded(content: bytes, words_matter: bool) -> str:
    encodings = [encoding for mark, encoding in _MARKS if content.startswith(mark)][:1]
    even, odd = content[0:400:2].count(0), content[1:400:2].count(0)
    if not encodings and max(even, odd) > min(len(content), 400) / 4:
        encodings = ["utf-16-le" if odd > even else "utf-16-be"]
    for encoding in encodings or ["utf-8", "cp1252"]:
        with suppress(UnicodeDecodeError):
            text = content.decode(encoding)
            if not (words_matter and encoding == "cp1252" and _GARBLED.search(text)):
                return text
    raise InputError("the text is not in UTF-8, UTF-16 or Windows-1252. Save the file as UTF-8.")


def read_toml(path: Path) -> dict[str, Any]:
    text = read_text(path, limits.STUDY_BYTES, words_matter=True)
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise InputError(_explained(str(error), text.split("\n"))) from None
    except (RecursionError, ValueError):
        raise InputError("a value is nested too deeply or has too many digits. Check that this is a study.") from None


def _explained(message: str, lines: list[str]) -> str:
    place = re.search(r"\(at line (\d+), column \d+\)$", message)
    number = int(place[1]) if place else len("\n".join(lines).rstrip().split("\n"))
    line, cause = lines[number - 1][:300], one_line(message.rpartition(" (at ")[0], 100)
    if re.search("overwrite|twice|redefine|immutable|Duplicate", cause):
        hint = "A key or a table is given twice: keep one. Each load starts with [[loads]], in double brackets."
    elif re.search(r"[^\S \t]|[\u200b\ufeff]", line):
        hint = "The line holds an invisible character, such as a no-break space. Type it again."
    else:
        hints = (hint for pattern, hint in _HINTS if re.search(pattern, line.partition(" #")[0]))
        hint = next(hints, "Look for a missing quote, comma or bracket, here or just above.")
    return f"line {number}: not valid TOML ({cause}) in `{one_line(line.strip())}`. {hint}"
