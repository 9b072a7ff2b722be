// What the reader has narrowed the result to, and chosen from it.

import { cheapest, clamp } from "./dom.js";
import { Fraction, NOTHING } from "./fraction.js";
import { criteria, floats, points } from "./result.js";
import { choiceOn, floatOf, inOrder, isWithin, pieceOf, piecesWithin, stopsOn } from "./segments.js";

/**
 * `group` holds the points that compete. Within `limits` are the points `kept` and the `pieces` of the front, whose
 * ends are the `stops` that the arrow keys visit. `chosen` is a choice, as segments.js has them, and so is `pinned`,
 * which every choice is compared with, if there is one.
 */
export const state = {
  group: null,
  ranges: [],
  limits: [],
  kept: [],
  pieces: [],
  stops: [],
  chosen: null,
  pinned: undefined,
};

const listeners = { group: [], narrow: [], choose: [], pin: [] };
export const on = (event, listener) => listeners[event].push(listener);
const tell = (event) => listeners[event].forEach((listener) => listener());

export function rangeOf(choices, at) {
  const range = [Infinity, -Infinity];
  for (const choice of choices) {
    range[0] = Math.min(range[0], floatOf(choice, at));
    range[1] = Math.max(range[1], floatOf(choice, at));
  }
  return range;
}

export const atPoint = (index) => ({ index });

function keepWithin(limits) {
  const { members } = state.group;
  const [kept, pieces] = [members.filter((index) => isWithin(index, limits)), piecesWithin(members, limits)];
  Object.assign(state, { limits, kept, pieces, stops: stopsOn(pieces) });
}

/** The choice itself, or the plan just short of it if it is an open end; undefined if it is outside the limits. */
function settled(choice) {
  const piece = pieceOf(state.pieces, choice);
  return piece && choiceOn(piece, piece.index < choice.index ? piece.to : (choice.share ?? NOTHING));
}

export function openGroup(group, index = group.compromise?.point ?? group.members[0]) {
  const ranges = criteria.map((_, at) => rangeOf(group.members.map(atPoint), at));
  Object.assign(state, { group, ranges });
  keepWithin(ranges);
  state.chosen = settled({ index });
  ["group", "narrow", "choose"].forEach(tell);
}

/** The one of `choices` most like `to`, with each criterion measured by its range. */
function nearest(choices, to) {
  const spans = state.ranges.map(([low, high]) => high - low || 1);
  return cheapest(choices, (choice) =>
    floats.reduce((sum, _, at) => sum + ((floatOf(choice, at) - floatOf(to, at)) / spans[at]) ** 2, 0),
  );
}

export function narrow(limits) {
  keepWithin(limits);
  tell("narrow");
  if (!settled(state.chosen)) choose(nearest(state.stops, state.chosen));
}

/** Chooses a plan, and lifts the limits if it is outside them. */
export function choose(choice) {
  if (choice === undefined) return;
  if (!settled(choice)) {
    keepWithin(state.ranges);
    tell("narrow");
  }
  const plan = settled(choice);
  if (inOrder(plan, state.chosen) === 0) return;
  state.chosen = plan;
  tell("choose");
}

export function pin(choice) {
  state.pinned = choice;
  ["pin", "choose"].forEach(tell);
}

/** Moves the choice along the stops. */
export function move(steps) {
  const { stops, chosen } = state;
  const passed = stops.findLastIndex((stop) => inOrder(stop, chosen) < (steps > 0 ? 1 : 0));
  choose(stops[clamp(passed + steps + (steps > 0 ? 0 : 1), 0, stops.length - 1)]);
}

/** Moves the choice to the next tenth of its segment, forwards or back, or to the next stop if that comes first. */
export function creep(direction) {
  const { index, share = NOTHING } = state.chosen;
  const start = direction < 0 && share === NOTHING ? index - 1 : index;
  const tenths = (start < index ? 1 : share.float) * 10;
  const tenth = direction > 0 ? Math.floor(tenths + 1e-9) + 1 : Math.ceil(tenths - 1e-9) - 1;
  const target = { index: start, share: Fraction.of(`${tenth}/10`) };
  const isPassed = (stop) => inOrder(stop, state.chosen) * inOrder(stop, target) < 0;
  const isInside = points[start]?.joined && tenth > 0 && tenth < 10;
  if (isInside && settled(target) && !state.stops.some(isPassed)) choose(target);
  else move(direction);
}

/** The points before and after one in its group; either may be undefined. */
export function beside(index) {
  const { members } = state.group;
  const position = members.indexOf(index);
  return [members[position - 1], members[position + 1]];
}

/** Only a front of two criteria has an order to follow. */
function neighbourOf({ index, share }) {
  if (share) return index;
  if (criteria.length > 2) {
    return nearest(state.group.members.filter((other) => other !== index).map(atPoint), { index })?.index;
  }
  const [before, after] = beside(index);
  return before ?? after;
}

/** The plan that the chosen one is compared with, if there is any. */
export function otherPlan() {
  if (state.pinned) return state.pinned;
  const index = neighbourOf(state.chosen);
  return index === undefined ? undefined : atPoint(index);
}
