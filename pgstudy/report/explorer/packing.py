"""Arrays and plain data as compact text, which `assets/unpack.js` reads.

Most numbers are cut short at a decimal digit. Unlike a shorter float, that rounds to the same digits as the stored
number does.
"""

import base64
import json
import zlib
from typing import Any

import numpy as np

_SIZE_DIGITS, _OTHER_DIGITS = 7, 5
_LEAST_EXPONENT, _GREATEST_EXPONENT = -30, 30
_POWERS = 10.0 ** -np.arange(_LEAST_EXPONENT, _GREATEST_EXPONENT + 1)
_BYTES = {"flags": 0.3, "exact": 7.0, _SIZE_DIGITS: 3.1, _OTHER_DIGITS: 2.2}
"""What a value of each form takes once deflated, if it is as good as random."""
_TEXT_PER_BYTE = 4 / 3

Form = str | int
""""flags", "exact", or a number of digits."""


def form_of(name: str, is_categorical: bool, is_single: bool) -> Form:
    """Weights are compared to find the lightest, and sizes go into studies. `is_single` is for a float32."""
    if is_categorical:
        return "flags"
    if name == "weight" or name.startswith("compared_weight"):
        return "exact"
    return _OTHER_DIGITS if is_single else _SIZE_DIGITS


def text_per_value(form: Form) -> float:
    """A generous guess at the characters that each value adds to the page."""
    return _BYTES[form] * _TEXT_PER_BYTE


def _decimal(values: np.ndarray, digits: int) -> np.ndarray:
    """±(digits + 10^digits × the exponent's place). 0 is NaN, ±1 is zero and ±2 is infinite."""
    size = np.abs(values, dtype=float) * (1 + 1e-12)  # so that 0.3 is not cut to 0.2999999
    usual = (size >= 1 / _POWERS[0]) & (size < 1 / _POWERS[-1])
    special = np.where(size < 1, 1, 2 * (size > 1))
    size[~usual] = 1.0
    place = np.floor(np.log10(size)).astype(np.int32) - _LEAST_EXPONENT
    leading = (size * _POWERS[place] * 10 ** (digits - 1)).astype(np.int32).clip(10 ** (digits - 1), 10**digits - 1)
    codes = np.where(usual, leading + 10**digits * place, special)
    return np.where(values < 0, -codes, codes).astype("<i4")


def _deflated(content: bytes) -> str:
    return base64.b64encode(zlib.compress(content, 1)).decode()


def pack_array(values: np.ndarray, form: Form) -> str:
    """In C order, with the first bytes of all values, then the second, and so on: like bytes deflate better."""
    flat = np.ravel(values)
    flat = _decimal(flat, form) if isinstance(form, int) else flat.astype("<f8" if form == "exact" else "i1")
    return _deflated(flat.view(np.uint8).reshape(-1, flat.itemsize).T.tobytes())


def pack_data(data: Any) -> str:
    """No character of the result means anything to HTML, whatever text the data holds."""
    return _deflated(json.dumps(data, separators=(",", ":"), allow_nan=False).encode())
