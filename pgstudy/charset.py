"""Text for a stream that is not Unicode. What its encoding lacks is spelt out, or else escaped, and never dropped."""

import re
import unicodedata

_SIGNS = {
    "−": "-",
    "–": "-",
    "×": "x",
    "·": "*",
    "≤": "<=",
    "≥": ">=",
    "±": "+/-",
    "′": "'",
    "…": "...",
    "†": "(+)",
    "√": "sqrt",
    "∞": "infinity",
    "∫": "integral",
    "ℓ": "l",
    "°": "deg",
}
_RAISED, _LOWERED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "₀₁₂₃₄₅₆₇₈₉"
_SYMBOL = re.compile(f"[{_RAISED}]+|[{_LOWERED}]+|[^\\x00-\\x7f]")
_GREEK = re.compile(r"GREEK (SMALL|CAPITAL) LETTER (\w+)")


def escaped(text: str, encoding: str) -> str:
    """With Python's escapes, for text such as a path, where the very character matters."""
    return text.encode(encoding, "backslashreplace").decode(encoding)


def spelt(text: str, encoding: str) -> str:
    """With "ψ = −1" as "psi = -1", and "in⁴" as "in^4"."""

    def replace(match: re.Match[str]) -> str:
        symbol, before, after = match[0], text[match.start() - 1 : match.start()], text[match.end() : match.end() + 1]
        if (spelling := _spelling(symbol, encoding)) is None:
            return escaped(symbol, encoding)
        if spelling[0].isdigit():  # a fraction, which must not run into a whole number
            return " " * before.isdigit() + spelling + " " * after.isdigit()
        if spelling.isalpha():  # of two such words in a row, the second brings the space
            return " " * before.isalpha() + spelling + " " * (after.isalpha() and not _spelling(after, encoding))
        return spelling

    return _SYMBOL.sub(replace, text)


def legend(text: str, encoding: str) -> str:
    """Which characters `spelt` replaces in the text, for a message that may be about those very characters."""
    spellings = {symbol: _spelling(symbol, encoding) for symbol in _SYMBOL.findall(text)}
    entries = [f"{spelling} for {escaped(symbol, 'ascii')}" for symbol, spelling in spellings.items() if spelling]
    return f" (Written here: {', '.join(entries)})" if entries else ""


def _spelling(symbol: str, encoding: str) -> str | None:
    """None for a symbol that needs no spelling, or has none."""
    if escaped(symbol, encoding) == symbol:
        return None
    plain, name = unicodedata.normalize("NFKC", symbol), unicodedata.name(symbol[0], "")
    if symbol[0] in _RAISED + _LOWERED:
        return ("^" if symbol[0] in _RAISED else "_") + plain.replace("−", "-")
    if name.startswith("VULGAR FRACTION"):
        return plain.replace("⁄", "/")
    if greek := _GREEK.fullmatch(name):
        letter = greek[2].replace("LAMDA", "LAMBDA")
        return letter.lower() if greek[1] == "SMALL" else letter.capitalize()
    return _SIGNS.get(symbol)
