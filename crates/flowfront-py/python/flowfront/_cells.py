"""Python's numbers and arrays as the cells and texts that the native module reads."""

from __future__ import annotations

import math
import sys
from array import array
from collections.abc import Callable, Hashable, Iterable, Sequence
from datetime import timedelta
from decimal import Context, Decimal, Inexact
from fractions import Fraction
from itertools import accumulate, pairwise
from numbers import Integral, Rational, Real
from typing import Any

from ._errors import warn

Cells = tuple[str, bytes]
"""`q` and 64-bit integers, `d` and doubles, `t` and texts that each end in a NUL, or `x` and such texts of numbers."""

_EXACTLY = Context(prec=60, traps=[Inexact])
_FRACTION_PLACES = 18


def is_number(value: object) -> bool:
    """Whether a value is a plain number, which a truth value and a duration are not."""
    if type(value) in (int, float):
        return True
    return isinstance(value, Real | Decimal) and not isinstance(value, bool) and not is_duration(value)


def is_duration(value: object) -> bool:
    """Whether a value is a span of time. NumPy's counts as a whole number."""
    return isinstance(value, timedelta) or type(value).__name__ == "timedelta64"


def spelt(value: object) -> str:
    """A number with every digit, `inf` or `nan`. None is empty, and anything else reads as no number."""
    if type(value) in (int, float):
        return repr(value)
    if value is None:
        return ""
    if not is_number(value):
        return repr(value).replace("@", "(at)")
    if isinstance(value, Integral):
        return str(int(value))
    if isinstance(value, Rational):
        try:
            return str(_EXACTLY.divide(int(value.numerator), int(value.denominator)))
        except Inexact:
            return str(value)
    if isinstance(value, Decimal) and not value.is_finite():
        return "nan" if value.is_nan() else str(float(value))
    return str(value)


def exact_text(value: Rational) -> str:
    """An int or a fraction of any length. `str` refuses one of over 4,300 digits."""
    above, below = (str(Decimal(int(part))) for part in (value.numerator, value.denominator))
    return above if below == "1" else f"{above}/{below}"


def sound(text: str) -> str:
    """A text that UTF-8 and a column of cells can hold."""
    return text if text.isprintable() else text.replace("\0", "\\0").encode(errors="backslashreplace").decode()


def cell_text(value: Any) -> str:
    """A value as it would stand in a file."""
    if value is None or is_number(value):
        return spelt(value)
    span = value.astype("timedelta64[us]").item() if type(value).__name__ == "timedelta64" else value
    if isinstance(span, timedelta) and span >= timedelta():
        minutes, rest = divmod(span, timedelta(minutes=1))
        return f"{minutes // 60}:{minutes % 60:02}:{rest.total_seconds():09.6f}"
    return "" if span is None else sound(str(value))


def of_texts(texts: Iterable[str]) -> Cells:
    """Cells of texts without a NUL."""
    return "t", "\0".join([*texts, ""]).encode()


def texts_of(cells: Cells) -> list[str]:
    """The reverse of `of_texts`."""
    return cells[1].decode().split("\0")[:-1]


def of_array(values: Any) -> Cells | None:
    """The cells of a NumPy array, unless its type needs a look at each value."""
    kind, size = values.dtype.kind, values.dtype.itemsize
    if kind == "i" or (kind == "u" and (size < 8 or values.max(initial=0) < 2**63)):
        return "q", values.astype("<i8", copy=False).tobytes()
    if kind == "f":
        # Widened as it is, a single-precision 0.1 would be 0.100000001490116.
        return "d", (values if size >= 8 else values.astype(str)).astype("<f8", copy=False).tobytes()
    return None


def of_numbers(values: Any) -> Cells:
    """The cells of a list or of anything that NumPy takes as an array."""
    if hasattr(values, "__array__") and "numpy" in sys.modules:
        numpy = sys.modules["numpy"]
        values = values.tolist() if numpy.ma.is_masked(values) else numpy.asarray(values)
        if not isinstance(values, list) and (cells := of_array(values)):
            return cells
    kinds = set(map(type, values))
    if kinds <= {int} or kinds == {float}:
        try:
            packed = array("d" if float in kinds else "q", values)
        except OverflowError:
            return of_texts(map(spelt, values))
        if sys.byteorder == "big":
            packed.byteswap()
        return packed.typecode, packed.tobytes()
    return of_texts(map(spelt, values))


def of_fractions(name: str, values: Sequence[Any], bound: Callable[[Fraction], int] | None = None) -> Cells | None:
    """The cells of amounts among which is a fraction such as 1/3, which has no decimal; else None.

    A `bound` is rounded as it says, outward. Other amounts are rounded so that their sums stay whole.
    """
    endless = next((value for value in values if isinstance(value, Fraction) and "/" in spelt(value)), None)
    if endless is None or not all(value is None or is_number(value) for value in values):
        return None
    texts, unit = [spelt(value) for value in values], 10**_FRACTION_PLACES
    finite = {at: Fraction(text) * unit for at, text in enumerate(texts) if text not in ("", "nan", "inf", "-inf")}
    sums = pairwise(map(round, accumulate(finite.values(), initial=Fraction())))
    units = map(bound, finite.values()) if bound else (after - before for before, after in sums)
    for at, count in zip(finite, units, strict=True):
        texts[at] = f"{count}@{_FRACTION_PLACES}"
    warn(f"{name}: {endless} has no finite decimal, so these amounts are rounded to {_FRACTION_PLACES} places")
    return "x", of_texts(texts)[1]


def of_amounts(name: str, values: Any) -> Cells:
    """The cells of the supplies or of a bound."""
    bound = {"supply": None, "lower": math.floor}.get(name, math.ceil)
    may_hold_fractions = getattr(getattr(values, "dtype", None), "kind", "O") == "O"
    return (may_hold_fractions and of_fractions(name, values, bound)) or of_numbers(values)


def node_text(node: object) -> str:
    """How a node would stand in a file."""
    return str(int(node)) if isinstance(node, float) and node.is_integer() else sound(str(node))


def distinct_names(nodes: Iterable[Hashable], taken: Iterable[str] = ()) -> list[str]:
    """A name for each node. Of 1 and "1", or two objects that print alike, the later gets a number."""
    names, repeats = [], dict.fromkeys(taken, 1)
    for node in nodes:
        name = text = node_text(node)
        while name in repeats:
            repeats[text] += 1
            name = f"{text} #{repeats[text]}"
        repeats[name] = 1
        names.append(name)
    return names
