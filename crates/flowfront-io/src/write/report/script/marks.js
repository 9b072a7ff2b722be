// How points look and respond on any plot. Shapes differ, so that colour is never needed.

import { byId, element } from "./dom.js";
import { SHARPNESS, colours, legendEntry, lineSample, showTip, strokeLine } from "./figure.js";
import { designOf } from "./designs.js";
import { rough, rounded } from "./format.js";
import { criteria, designs, isEnvelope, points, references } from "./result.js";
import { hasSegments, isLone, valueOf } from "./segments.js";
import { beside, choose, state } from "./state.js";

export function disc(context, [x, y], radius, fill, rim, rimWidth = 1.4) {
  context.beginPath();
  context.arc(x, y, radius, 0, 2 * Math.PI);
  if (fill) Object.assign(context, { fillStyle: fill }).fill();
  if (rim) Object.assign(context, { strokeStyle: rim, lineWidth: rimWidth }).stroke();
}

export function box(context, [x, y], radius, fill) {
  Object.assign(context, { fillStyle: fill }).fillRect(x - radius, y - radius, 2 * radius, 2 * radius);
}

function cross(context, r) {
  for (const side of [r, -r])
    strokeLine(
      context,
      [
        [-r, side],
        [r, -side],
      ],
      colours.muted,
      1.4,
    );
}

/** Later ones lie on top. Each draws round the origin; the last three take the colour of their design. */
export const marks = {
  excluded: { draw: (context, r) => disc(context, [0, 0], r * 0.7, colours.idle) },
  "not proven": { colour: colours.muted, meaning: "A longer run may find a better point.", draw: cross },
  unsupported: {
    colour: "#d55e00",
    meaning: "No weighting of the criteria finds it.",
    draw: (context, r) => disc(context, [0, 0], r * 0.85, null, "#d55e00", r / 3 + 0.3),
  },
  supported: {
    colour: "#009e73",
    meaning: "Best for some weights, tied with others.",
    draw: (context, r) => box(context, [0, 0], r * 0.9, "#009e73"),
  },
  extreme: {
    colour: colours.accent,
    meaning: "The only best point for some weights.",
    draw: (context, r) => disc(context, [0, 0], r, colours.accent),
  },
  nondominated: {
    colour: colours.accent,
    meaning: "No other plan is as good in every criterion.",
    draw: (context, r) => disc(context, [0, 0], r, colours.accent),
  },
  corner: {
    meaning: "A segment ends here.",
    draw: (context, r, colour = colours.ink) => disc(context, [0, 0], r * 0.62, colour),
  },
  "lone point": {
    meaning: "No plan near it is on the front.",
    draw: (context, r, colour = colours.ink) => disc(context, [0, 0], r, colour),
  },
  "open end": {
    meaning: "The segment is on the front up to here, but another plan beats this one.",
    draw: (context, r, colour = colours.ink) => disc(context, [0, 0], r * 0.85, "#fff", colour, 1.6),
  },
};

export const UNPROVEN_DASHES = [2, 4];

/** What a point is, in a word or two. */
export function classOf(index) {
  const point = points[index];
  return point.dominated ? "open end" : point.unproven ? "not proven" : (point.class ?? "nondominated");
}

/** On a front with segments a hollow mark is an open end, so classes are not drawn there. */
export function markOf(index) {
  if (!isEnvelope || points[index].dominated) return classOf(index);
  if (!isLone(index)) return "corner";
  return points[index].unproven ? "not proven" : "lone point";
}

export const isUnproven = ({ index, share }) => (share ? points[index].unprovenSegment : points[index].unproven);

export const nameOf = ({ index, share }) =>
  share ? `Between points ${index + 1} and ${index + 2}` : `Point ${index + 1}`;

/** What a plan is called within a sentence or above a column. */
export const shortNameOf = ({ index, share, reference }) =>
  reference?.name ?? (share ? "the pinned mix" : `point ${index + 1}`);

/** Stamps a mark at each place; of those that would cover each other, only the first. */
export function stamp(context, name, radius, places, colour) {
  const size = 2 * Math.ceil(radius + 1);
  const sprite = element("canvas", { width: size * SHARPNESS, height: size * SHARPNESS });
  const pen = sprite.getContext("2d");
  pen.scale(SHARPNESS, SHARPNESS);
  pen.translate(size / 2, size / 2);
  marks[name].draw(pen, radius, colour);
  const taken = new Set();
  for (const [x, y] of places) {
    const cell = Math.round(x / 1.5) * 8192 + Math.round(y / 1.5);
    if (!taken.has(cell)) context.drawImage(sprite, x - size / 2, y - size / 2, size, size);
    taken.add(cell);
  }
}

export function diamond(context, [x, y], r) {
  const corners = [
    [x - r, y],
    [x, y - r],
    [x + r, y],
    [x, y + r],
    [x - r, y],
    [x, y - r],
  ];
  // A white rim would cut a segment, and look like a gap.
  if (!hasSegments) strokeLine(context, corners, "#fff", 4);
  strokeLine(context, corners, colours.ink, 1.7);
}

export function ring(context, place, radius) {
  disc(context, place, radius, "#c2185b22", colours.chosen, 2.2);
}

export function drawPin(context, [x, y]) {
  strokeLine(
    context,
    [
      [x, y],
      [x + 5, y - 11],
    ],
    colours.pinned,
    1.8,
  );
  disc(context, [x + 5, y - 11], 4.2, colours.pinned, "#fff", 1);
}

/** A plan from elsewhere is a star, which is hollow if that plan breaks a rule. */
export function drawReference(context, [x, y], { breaks }, r = 9) {
  context.beginPath();
  for (let at = 0; at < 10; at++) {
    const [angle, reach] = [(at * Math.PI) / 5, at % 2 === 0 ? r : r * 0.45];
    context.lineTo(x + reach * Math.sin(angle), y - reach * Math.cos(angle));
  }
  context.closePath();
  Object.assign(context, { fillStyle: breaks ? "#fff" : colours.pinned, strokeStyle: colours.pinned, lineWidth: 1.3 });
  context.fill();
  context.stroke();
}

/** The plans from elsewhere that the plots show. */
export const marked = references.filter(({ reference }) => reference.label);

export function showMarks() {
  const { members, compromise } = state.group;
  const present = new Set(members.map(markOf));
  const names = Object.keys(marks)
    .filter((name) => present.has(name))
    .reverse();
  const entries = names.map((name) =>
    legendEntry(name, (context) => marks[name].draw(context, 4.5), marks[name].meaning),
  );
  const lines = [
    ["segment", [], false, "Every place on it is a plan: a mix of its two ends."],
    ["segment, not proven", UNPROVEN_DASHES, true, "Its plans exist, but a longer run may beat them."],
  ];
  for (const [name, dashes, isOpenToDoubt, meaning] of lines.reverse()) {
    if (points.some((point) => point.joined && Boolean(point.unprovenSegment) === isOpenToDoubt))
      entries.unshift(legendEntry(name, lineSample(isEnvelope ? colours.ink : colours.accent, 2, dashes), meaning));
  }
  if (designs.length > 1 && criteria.length === 2) {
    entries.push(element("li", {}, element("strong", {}, "1, 2…"), "designs"));
  }
  if (compromise) {
    const name = compromise.mix ? "compromise (a mix of two points)" : "compromise among these points";
    const meaning = "Where the least-satisfied criterion is best off.";
    entries.push(legendEntry(name, (context) => diamond(context, [0, 0], 7), meaning));
  }
  for (const { reference } of marked) {
    const name = reference.label + (reference.breaks ? ", which breaks a rule" : "");
    entries.push(legendEntry(name, (context) => drawReference(context, [0, 0], reference, 8)));
  }
  if (state.pinned && !state.pinned.reference)
    entries.push(legendEntry("pinned", (context) => drawPin(context, [-3, 7])));
  byId("marks").replaceChildren(
    ...entries,
    legendEntry("chosen", (context) => ring(context, [0, 0], 7)),
  );
}

/** The price of the step from a point to the next of its group, if there are two criteria. */
export function priceOf(index, next = beside(index)[1]) {
  return next === index + 1 ? points[index].price : undefined;
}

/** The words after a price, such as "more in cost for each unit of co2 saved", and what to divide the price by. */
export function priceWords() {
  const [first, second] = criteria;
  const [unit, divisor] = second.kind === "reliability" ? ["percentage point", 100] : ["unit", 1];
  const [paid, won] = [first.sense === "min" ? "more" : "less", second.sense === "min" ? "saved" : "gained"];
  return [`${paid} in ${first.name} for each ${unit} of ${second.name} ${won}`, divisor];
}

function describe(choice) {
  const { index, share } = choice;
  const values = criteria.map(({ name }, at) => `${name}: ${rounded(valueOf(choice, at))}`);
  const [price, design] = [priceOf(index), designOf(index)];
  return [
    share ? nameOf(choice) : `${nameOf(choice)}, ${classOf(index)}`,
    design && `Design ${design.number}: ${design.name}`,
    ...values,
    price && `next step: ${rough(price / priceWords()[1])} ${priceWords()[0]}`,
  ]
    .filter(Boolean)
    .join("\n");
}

/** Lets the pointer choose on a figure, by a click or by dragging; `choiceAt` gives the choice at a place, if any. */
export function makeChoosable(figure, choiceAt) {
  const { canvas } = figure;
  const under = (event) => choiceAt(figure.placeOf(event));
  canvas.tabIndex = 0;
  canvas.addEventListener("click", (event) => choose(under(event)));
  canvas.addEventListener("pointerleave", (event) => showTip(event));
  canvas.addEventListener("pointermove", (event) => {
    const choice = event.pointerType === "touch" ? undefined : under(event);
    if (event.buttons === 1) choose(choice);
    showTip(event, choice && describe(choice));
  });
}
