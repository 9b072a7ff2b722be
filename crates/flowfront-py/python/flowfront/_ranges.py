"""Cuts a front into ranges by limits, and merges their fronts.

The front is cut at some of its points, the anchors. Every other point is at or below one of their local upper bounds
(with two criteria, the corner between two neighbours). So a range only caps
criteria, which the methods prune by, and whatever dominates a point of a range is in that range too.

A front with lines between its points is cut only at vertices of its convex hull, where no line passes through.

Values here are exact, and negated where a criterion is maximised.
"""

from __future__ import annotations

import json
import math
import operator
import random
from bisect import bisect_right
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from typing import Any, NamedTuple

from . import _native
from ._cells import exact_text
from ._network import Network
from ._point import Point
from ._problem import Criterion
from ._result import Result

Options = dict[str, Any]
Values = tuple[Fraction, ...]
SolveAll = Callable[[list[Options]], list[Result]]
Find = Callable[[list[Options]], list[Values]]
# A cap on each criterion; infinity is none.
Box = tuple[Fraction | float, ...]


def is_linear(criterion: Criterion) -> bool:
    """Whether its value is a linear function of the flow."""
    return criterion.kind in ("linear", "amount")


def _signed(criteria: Sequence[Criterion], values: Sequence[Fraction]) -> Values:
    return tuple(-value if each.sense == "max" else value for each, value in zip(criteria, values, strict=True))


def _limited(options: Options, *limits: str) -> Options:
    return {**options, "limit": [*options.get("limit", ()), *limits]}


def _capped(criteria: Sequence[Criterion], options: Options, box: Box) -> Options:
    caps = ((each, cap) for each, cap in zip(criteria, box, strict=True) if isinstance(cap, Fraction))
    signed = ((each.spelling, *((">=", -cap) if each.sense == "max" else ("<=", cap))) for each, cap in caps)
    return _limited(options, *(f"{name}{relation}{exact_text(value)}" for name, relation, value in signed))


@dataclass(frozen=True)
class Ranges:
    """The options of each range. Together their fronts hold the whole one."""

    options: list[Options]
    amount: Fraction | None = None


def _can_be_cut(probe: _native.Answer, options: Options) -> bool:
    # The gap of an approximation is a share of the whole front's ranges.
    if len(probe.criteria) == 1 or any(map(options.get, ["approx", "weight_range", "all_flows"])):
        return False
    # A cap would cross the facets of three criteria, and would cost a plain network its parametric simplex.
    return not probe.is_convex or (len(probe.criteria) == 2 and probe.has_activities)


def cut(probe: _native.Answer, options: Options, count: int, solve_all: SolveAll) -> Ranges:
    """Up to `count` ranges. A problem that runs out of time, or has no answer, stays whole.

    `probe` is any answer with plans to the same question, such as one that had no time.
    """
    whole, criteria = Ranges([options]), [Criterion(*criterion) for criterion in probe.criteria]
    if count < len(criteria) or not _can_be_cut(probe, options):
        return whole
    spellings = [criterion.spelling for criterion in criteria]
    firsts = solve_all([{**options, "criteria": spellings[at:] + spellings[:at]} for at in range(len(criteria))])
    if any(first.status != "complete" for first in firsts):
        return whole
    ends = [_signed(criteria, first[0].exact[-at:] + first[0].exact[:-at]) for at, first in enumerate(firsts)]
    # The greatest amount is that of the whole problem, not of a range.
    if (amount := firsts[0].amount) is not None and amount.denominator == 1 and "from" in options:
        options = {**options, "amount": str(amount)}
    elif amount is not None:
        options = _limited({**options, "amount": "free"}, f"max:amount>={exact_text(amount)}")

    def find(problems: list[Options]) -> list[Values]:
        return [_signed(criteria, result[0].exact) for result in solve_all(problems) if result.status == "complete"]

    if probe.has_segments or (len(criteria) == 2 and all(map(is_linear, criteria))):
        anchors = _by_chords(options, ends, count, find)
    else:
        anchors = find(_probes(criteria, options, ends, count))
    boxes = _boxes(anchors, tuple(map(min, zip(*ends, strict=True))), count)
    return Ranges([_capped(criteria, options, box) for box in boxes], amount) if len(boxes) > 1 else whole


def _by_chords(options: Options, ends: list[Values], count: int, find: Find) -> list[Values]:
    """Splits the largest gaps at the extreme point farthest below their chord, which needs no limit."""
    anchors, asked = sorted(set(ends)), set[tuple[Values, Values]]()
    while len(anchors) <= count and (gaps := [gap for gap in pairwise(anchors) if gap not in asked]):
        gaps.sort(key=lambda gap: (gap[1][0] - gap[0][0]) * (gap[1][1] - gap[0][1]))
        gaps = gaps[: count + 1 - len(anchors)]
        asked.update(gaps)
        normals = [[exact_text(left[1] - right[1]), exact_text(right[0] - left[0])] for left, right in gaps]
        anchors = sorted({*anchors, *find([{**options, "weights": normal} for normal in normals])})
    return anchors[1:-1]


def _probes(criteria: Sequence[Criterion], options: Options, ends: list[Values], count: int) -> list[Options]:
    """Problems whose best points spread over the front: by weights, or for designs, which have few extreme points,
    under caps on all criteria but the first."""
    spans = [(min(values), max(values) - min(values)) for values in zip(*ends, strict=True)]
    problems, draw = [], random.Random(0)
    for step in range(1, count // (len(criteria) - 1) + (len(criteria) > 2)):
        shares = [Fraction(draw.randint(20, 80), 100) for _ in criteria]
        if all(map(is_linear, criteria)):
            widest = max(span for _, span in spans) or 1
            weights = (
                100 * share**2 * widest / (span or widest) for share, (_, span) in zip(shares, spans, strict=True)
            )
            problems.append({**options, "weights": [str(math.ceil(weight)) for weight in weights]})
            continue
        shares = shares if len(criteria) > 2 else [Fraction(step, count)] * 2
        caps = [low + share * span for share, (low, span) in zip(shares, spans, strict=True)]
        problems.append(_capped(criteria, options, (math.inf, *caps[1:])))
    return problems


def _is_within(point: Box, box: Box) -> bool:
    return all(map(operator.le, point, box))


def _boxes(anchors: list[Values], ideal: Values, count: int) -> list[Box]:
    """The local upper bounds of as many anchors as `count` allows. One with nothing strictly below it is left out."""
    boxes: list[Box] = [(math.inf,) * len(ideal)]
    used: list[Values] = []
    for anchor in anchors:
        split = {box for box in boxes if all(map(operator.lt, anchor, box))}
        parts = {(*box[:at], value, *box[at + 1 :]) for box in split for at, value in enumerate(anchor)}
        found = {*(box for box in parts if all(map(operator.lt, ideal, box))), *set(boxes) - split, *used, anchor}
        widest = sorted(box for box in found if not any(box != other and _is_within(box, other) for other in found))
        if len(widest) <= count:
            boxes, used = widest, [*used, anchor]
    return boxes


def nondominated(points: Sequence[Values]) -> list[Values]:
    """Of distinct points in order, those that no other dominates. Only an earlier one can."""
    kept: list[Values] = []
    # The kept points by their second value, so that only those low enough in it are compared.
    seconds: list[Fraction] = []
    rests: list[Values] = []
    for point in points:
        reach = bisect_right(seconds, point[1])
        if not any(all(map(Fraction.__le__, rests[at], point[2:])) for at in reversed(range(reach))):
            kept.append(point)
            seconds.insert(reach, point[1])
            rests.insert(reach, point[2:])
    return kept


class _Pick(NamedTuple):
    """A point of a range, as the whole front has it."""

    values: Values
    piece: int
    point: Point
    dominated: bool


def _distinct(picks: list[_Pick], is_partial: bool) -> list[_Pick]:
    """A front without segments."""
    best: dict[Values, _Pick] = {}
    for pick in picks:
        if pick.values not in best or pick.point.proven > best[pick.values].point.proven:
            best[pick.values] = pick
    # Only a range that was stopped can hold a point that another range dominates.
    return [best[values] for values in (nondominated(sorted(best)) if is_partial else sorted(best))]


def _stitched(picks: list[_Pick]) -> list[_Pick]:
    """A front with segments, from ranges in order. Neighbours meet at their anchor, unless one was stopped."""
    ends = picks[:1]
    for pick in picks[1:]:
        last, ends_segment = ends[-1], len(ends) > 1 and ends[-2].point.joined
        if _is_within(last.values, pick.values) and not pick.point.joined:
            continue
        if last.values == pick.values:
            # Two designs' segments that meet keep a point each.
            if not ends_segment or last.point.design == pick.point.design:
                ends.pop()
        elif _is_within(last.values, pick.values):
            pick = pick._replace(dominated=True)
        elif _is_within(pick.values, last.values):
            ends[-1:] = [last._replace(dominated=True)] if ends_segment else []
        elif ends_segment and _is_one_segment(ends[-2], last, pick):
            ends.pop()
        ends.append(pick)
    return ends


def _is_one_segment(first: _Pick, middle: _Pick, last: _Pick) -> bool:
    """Under caps, a search may find one segment in two parts."""
    is_alike = middle.point.joined and middle.point.proven == first.point.proven
    return is_alike and _slope(first.values, middle.values) == _slope(middle.values, last.values)


def _slope(left: Values, right: Values) -> Fraction:
    return (right[0] - left[0]) / (left[1] - right[1])


def _normals(vertices: list[Values]) -> list[tuple[int, int]]:
    """The smallest whole weights of each edge of a convex front of two criteria, between those of its ends."""
    slopes = (_slope(*edge) for edge in pairwise(vertices))
    return [(1, 0), *((slope.denominator, slope.numerator) for slope in slopes), (0, 1)]


def merged(network: Network, options: Options, ranges: Ranges, pieces: list[Result]) -> Result:
    """The front of the whole problem. A range with no flow in it is simply empty."""
    if ranges.options == [options]:
        return pieces[0]
    criteria, answers = pieces[0].criteria, [piece._answer for piece in pieces]
    bounds = [piece.bounds for piece in pieces if piece.status == "partial"]
    picks = [
        _Pick(_signed(criteria, point.exact), at, point, point.dominated)
        for at, piece in enumerate(pieces)
        for point in piece
    ]
    picks = _stitched(picks) if answers[0].has_segments else _distinct(picks, bool(bounds))
    normals = _normals([pick.values for pick in picks]) if answers[0].is_convex and not bounds else []
    whole = {
        "picks": [(pick.piece, pick.point._index, pick.dominated) for pick in picks],
        "normals": [[exact_text(Fraction(weight)) for weight in normal] for normal in normals],
        "is_complete": not bounds,
        "bounds": [list(map(exact_text, bound)) for some in bounds for bound in some] if all(bounds) else [],
        "amount": None if ranges.amount is None else exact_text(ranges.amount),
    }
    return Result._of(_native.merge(network._native, json.dumps(options), answers, whole), network)
