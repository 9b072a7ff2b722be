"""Exceptions and warnings."""

from __future__ import annotations

import importlib
import os
import sys
import warnings
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, fields
from fractions import Fraction
from typing import Any

from . import _native


@dataclass(frozen=True)
class Place:
    """Where a fault is. What does not apply, or is not known, is None."""

    text: str
    """As the message gives it."""
    file: str | None = None
    sheet: str | None = None
    line: int | None = None
    """The line of a file, or the row of a sheet or a table, from 1."""
    cell: str | None = None
    """The cell of a sheet, such as `B4`."""
    arc: Hashable | None = None
    """As in `Network.arcs`."""
    node: str | None = None
    """The node's name."""
    column: str | None = None

    def __str__(self) -> str:
        return self.text


class FlowfrontError(Exception):
    """The base of every error that flowfront raises about a network or a problem.

    Its message is `place: reason; mend`, less the parts that it lacks.
    """

    place: Place | None = None
    """Where the fault is, if it is in the data."""
    mend: str | None = None
    """What to do about it, unless the reason says enough."""

    def __init__(self, *args: object, place: Place | None = None, mend: str | None = None) -> None:
        if place or mend:
            args = (f"{f'{place}: ' if place else ''}{args[0]}{f'; {mend}' if mend else ''}",)
            self.place, self.mend = place, mend
        super().__init__(*args)


class InputError(FlowfrontError, ValueError):
    """The network's data is wrong."""

    arc: Hashable | None = None
    """The arc at fault, as in `Network.arcs`, if it is one of a table, a graph or arrays."""


class UsageError(FlowfrontError, ValueError):
    """The options are wrong, or contradict each other."""


class UnsupportedError(FlowfrontError):
    """The problem is well formed, but no exact method takes it."""


@dataclass(frozen=True)
class Cut:
    """Nodes that need more to cross their border than it can carry."""

    side: str
    """`"demand"` if they lack flow, `"supply"` if they cannot get rid of it."""
    nodes: tuple[Hashable, ...]
    required: Fraction
    capacity: Fraction
    arcs: tuple[Hashable, ...]
    """The arcs that cross."""
    full_nodes: tuple[Hashable, ...]
    """The nodes whose own capacity is part of the border."""


@dataclass(frozen=True)
class Cycle:
    """A cycle along which a criterion improves without end; with a free amount it may be a path."""

    criterion: str
    nodes: tuple[Hashable, ...]
    """In order; the last of a cycle repeats the first."""
    arcs: tuple[Hashable, ...]
    change: Fraction
    """What each unit sent along it adds to the criterion."""
    activities: tuple[dict[str, Any], ...] = field(default=(), hash=False)
    """With products, periods, yields, recipes or trips: amounts that can be added to a plan without end. Each has its
    `arc`, `node` or `recipe`, `kind`, `product`, `period`, `origin` and `amount`. Nodes and arcs then have no order."""


class InfeasibleError(FlowfrontError):
    """No flow or route exists."""

    reason: str
    """`"cut"`, `"imbalance"`, `"no_whole_number"`, `"no_route"`, `"limit"`, `"shortfall"` or `"no_whole_plan"`."""
    cut: Cut | None = None
    """The proof, if the reason is a cut."""
    details: dict[str, Any]
    """For the other reasons: `supply` and `demand`; `arc`; `source` and `target`; or the `limit`, with the nearest
    attainable values `below` and `above` it. For a shortfall: what the nearest plan has `missed` and what is `binding`,
    each with its `arc`, `node` or `recipe`, `field`, `product`, `period`, `origin` and `amount`; and the `stranded`
    products, which nothing takes."""


class UnboundedError(FlowfrontError):
    """A criterion has no best value."""

    cycle: Cycle


class FlowfrontWarning(UserWarning):
    """Something in the input was assumed or left out, or a result is partial."""


_KINDS: dict[str, type[FlowfrontError]] = {"input": InputError, "usage": UsageError, "unsupported": UnsupportedError}

Fault = dict[str, Any]
"""The `kind`, `place`, `reason` and `mend` of a refusal."""

Describe = Callable[[int], tuple[Hashable, str]]
"""Gives an arc's identity, and its name in a message."""


def arc_place(arc: int, describe: Describe, column: str | None = None) -> Place:
    """The place of an arc that came from no file, by the name that the user knows."""
    label, name = describe(arc)
    return Place(name if column is None else f"{name}, column {column}", arc=label, column=column)


def file_place(path: Any) -> Place:
    """The place of a whole file."""
    return Place(os.fsdecode(path), file=os.fsdecode(path))


def refused(fault: Fault, describe: Describe | None = None) -> FlowfrontError:
    """The error for a refusal of the native module."""
    at, place = fault["place"], None
    if at and describe and at["arc"] is not None and at["file"] is None:
        place = arc_place(at["arc"], describe, at["column"])
    elif at:
        place = Place(**{each.name: at[each.name] for each in fields(Place)})
    error = _KINDS[fault["kind"]](fault["reason"], place=place, mend=fault["mend"])
    if isinstance(error, InputError) and place and place.file is None:
        error.arc = place.arc
    return error


@contextmanager
def refusals(describe: Describe | None = None) -> Iterator[None]:
    """Turns what the native module refuses into typed errors."""
    try:
        yield
    except _native.Refusal as refusal:
        raise refused(refusal.args[0], describe) from None


def warn(message: str) -> None:
    """Warns at the nearest line outside this package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and os.path.dirname(frame.f_code.co_filename) == os.path.dirname(__file__):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, FlowfrontWarning, stacklevel=level)


def optional(module: str, extra: str) -> Any:
    """Imports a module that an extra installs."""
    try:
        return importlib.import_module(module)
    except ModuleNotFoundError as error:
        raise ModuleNotFoundError(f"this needs {module}: pip install 'flowfront[{extra}]'", name=error.name) from error
