// The front as pieces, and the plans on them.
//
// A choice is `{index}` for a point, or `{index, share}` for the mix at that share of the way to the next point.
// A plan that is not of this front, and can only be compared with, is `{reference}`.
// A piece is `{index, from, to}`: those shares of the segment that starts at a point. A lone point has both at 0.

import { Fraction, NOTHING, WHOLE, floatFrom, storedMix } from "./fraction.js";
import { criteria, floats, points } from "./result.js";

/** An open end is no efficient plan, so a choice stops short of it by this share of the piece. */
const SHORT_OF_AN_OPEN_END = Fraction.of("0.01");

export const hasSegments = points.some((point) => point.joined);
export const isLone = (index) => !points[index].joined && !points[index - 1]?.joined;

export function valueOf({ index, share, reference }, at) {
  const value = (reference ?? points[index]).values[at];
  return share ? storedMix(value, points[index + 1].values[at], share) : value;
}

export function floatOf({ index, share, reference }, at) {
  if (reference) return floatFrom(reference.values[at]);
  const all = floats[at];
  return share ? all[index] + share.float * (all[index + 1] - all[index]) : all[index];
}

/** Negative, zero or positive, as one choice lies before, at or after the other along the front. */
export const inOrder = (one, other) =>
  one.index - other.index || (one.share ?? NOTHING).compare(other.share ?? NOTHING);

export const isWithin = (index, limits) =>
  limits.every(([low, high], at) => floats[at][index] >= low && floats[at][index] <= high);

/** The part of the segment from a point that is within the limits, if any. */
function clipped(index, limits) {
  let [from, to] = [NOTHING, WHOLE];
  for (const [at, [low, high]] of limits.entries()) {
    const [start, end] = [floats[at][index], floats[at][index + 1]];
    if (Math.max(start, end) < low || Math.min(start, end) > high) return undefined;
    const shareAt = (limit) => {
      if (limit === start || limit === end) return limit === start ? NOTHING : WHOLE;
      const [first, last] = [index, index + 1].map((point) => Fraction.of(points[point].values[at]));
      return Fraction.of(limit).minus(first).over(last.minus(first));
    };
    const [entry, exit] = [start, end].map((value) =>
      value < low ? shareAt(low) : value > high ? shareAt(high) : undefined,
    );
    if (entry?.compare(from) > 0) from = entry;
    if (exit?.compare(to) < 0) to = exit;
  }
  const isOnlyAnOpenEnd = to === NOTHING ? points[index].dominated : from === WHOLE && points[index + 1].dominated;
  return from.compare(to) > 0 || isOnlyAnOpenEnd ? undefined : { index, from, to };
}

export function piecesWithin(members, limits) {
  const pieceAt = (index) => {
    if (points[index].joined) return clipped(index, limits);
    return isLone(index) && isWithin(index, limits) && { index, from: NOTHING, to: NOTHING };
  };
  return members.map(pieceAt).filter(Boolean);
}

/** The plan of a piece that is nearest to `share`. */
export function choiceOn({ index, from, to }, share) {
  share = share.compare(from) <= 0 ? from : share.compare(to) >= 0 ? to : share;
  if (share === NOTHING && points[index].dominated && to !== from) share = from.towards(to, SHORT_OF_AN_OPEN_END);
  if (share === WHOLE && points[index + 1].dominated) share = to.towards(from, SHORT_OF_AN_OPEN_END);
  return share === WHOLE ? { index: index + 1 } : share === NOTHING ? { index } : { index, share };
}

/** The first and the last plan of each piece, in order and each once. */
export function stopsOn(pieces) {
  const ends = pieces.flatMap((piece) => [choiceOn(piece, piece.from), choiceOn(piece, piece.to)]);
  return ends.filter((end, at) => at === 0 || inOrder(ends[at - 1], end) !== 0);
}

/** The piece that a choice lies on; at a corner, the one that starts there. */
export function pieceOf(pieces, { index, share = NOTHING }) {
  const holds = (piece, its) => its.compare(piece.from) >= 0 && its.compare(piece.to) <= 0;
  const ending = (piece) => share === NOTHING && piece.index === index - 1 && piece.to === WHOLE;
  return pieces.find((piece) => piece.index === index && holds(piece, share)) ?? pieces.find(ending);
}

/** The plan on `pieces` that reaches `value` in one of two criteria and is best in the other; undefined if none does. */
export function bestReaching(pieces, at, value) {
  const limits = criteria.map(() => [-Infinity, Infinity]);
  limits[at][criteria[at].sense === "min" ? 1 : 0] = value;
  const reaching = piecesWithin(
    pieces.map(({ index }) => index),
    limits,
  );
  const best = at === 0 ? reaching.at(-1) : reaching[0];
  const piece = best && pieces.find(({ index }) => index === best.index);
  return piece && choiceOn(piece, at === 0 ? best.to : best.from);
}

/** A share as a round fraction, no finer than `steps` equal steps need. */
export const roundShare = (share, steps) => Fraction.of(share.toFixed(Math.min(Math.ceil(Math.log10(steps + 2)), 12)));
