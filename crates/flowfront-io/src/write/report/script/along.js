// Picks any plan of a front with segments: a slider along all of it, and a field for each criterion's value.

import { byId, clamp, element } from "./dom.js";
import { forField, rounded } from "./format.js";
import { NOTHING } from "./fraction.js";
import { criteria, floats } from "./result.js";
import { bestReaching, choiceOn, floatOf, pieceOf, roundShare, valueOf } from "./segments.js";
import { choose, on, state } from "./state.js";

const POSITIONS = 1000;
/** However short a piece is, it takes this share of the mean, so that the slider can rest on a lone point. */
const LEAST_LENGTH = 0.2;

/** Where each piece starts on the slider, and at last where the slider ends. Gaps take no room. */
function startsOf(pieces) {
  const spans = state.ranges.map(([low, high]) => high - low || 1);
  const lengths = pieces.map(({ index, from, to }) =>
    to === NOTHING
      ? 0
      : (to.float - from.float) * Math.hypot(...floats.map((all, at) => (all[index + 1] - all[index]) / spans[at])),
  );
  const least = (LEAST_LENGTH * lengths.reduce((sum, length) => sum + length, 0)) / pieces.length || 1;
  const starts = [0];
  lengths.forEach((length) => starts.push(starts.at(-1) + Math.max(length, least)));
  return starts.map((start) => (start / starts.at(-1)) * POSITIONS);
}

function choiceAt(starts, position) {
  const at = clamp(
    starts.findLastIndex((start) => start <= position),
    0,
    state.pieces.length - 1,
  );
  const [piece, room] = [state.pieces[at], starts[at + 1] - starts[at]];
  if (position === 0 || position === POSITIONS) return choiceOn(piece, position === 0 ? piece.from : piece.to);
  const span = piece.to.float - piece.from.float;
  return choiceOn(piece, roundShare(piece.from.float + (span * (position - starts[at])) / room, room / span));
}

function positionOf(starts, choice) {
  const piece = pieceOf(state.pieces, choice);
  if (!piece) return 0;
  const [at, span] = [state.pieces.indexOf(piece), piece.to.float - piece.from.float];
  const share = choice.index - piece.index + (choice.share?.float ?? 0);
  return starts[at] + (starts[at + 1] - starts[at]) * (span > 0 ? (share - piece.from.float) / span : 0.5);
}

function valueField({ name, sense }, at) {
  const field = element("input", { type: "number", step: "any" });
  const refresh = () => (field.value = forField(floatOf(state.chosen, at), state.ranges[at]));
  field.onchange = () => {
    // A value that no plan reaches gets the plan that comes nearest.
    if (field.value !== "") choose(bestReaching(state.pieces, at, +field.value) ?? state.stops.at(at === 0 ? 0 : -1));
    refresh();
  };
  on("choose", refresh);
  return element("label", {}, `${name} ${sense === "min" ? "≤" : "≥"}`, field);
}

export function showAlong() {
  const slider = Object.assign(byId("position"), { max: POSITIONS });
  let [starts, isSliding] = [[], false];
  const follow = () => {
    // Setting the slider while it moves would round it back to where it was.
    if (!isSliding) slider.value = positionOf(starts, state.chosen);
    slider.ariaValueText = criteria.map(({ name }, at) => `${name} ${rounded(valueOf(state.chosen, at))}`).join(", ");
  };
  slider.oninput = () => {
    isSliding = true;
    choose(choiceAt(starts, +slider.value));
    isSliding = false;
  };
  on("narrow", () => {
    [starts, slider.disabled] = [startsOf(state.pieces), state.stops.length < 2];
    follow();
  });
  on("choose", follow);
  byId("targets").append(...criteria.map(valueField));
  byId("along").hidden = false;
}
