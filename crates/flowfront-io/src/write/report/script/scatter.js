// One criterion against another. The axes close in on the points that the sliders keep.

import { colourAt, designOf, stretchOf } from "./designs.js";
import { cheapest, clamp } from "./dom.js";
import { Figure, colours, drawLevel, fitText, font, strokeLine, writeText } from "./figure.js";
import { ticks } from "./format.js";
import { Labels } from "./labels.js";
import { UNPROVEN_DASHES, diamond, disc, drawPin, drawReference, makeChoosable } from "./marks.js";
import { markOf, marked, marks, ring, stamp } from "./marks.js";
import { criteria, designs, isEnvelope, points } from "./result.js";
import { choiceOn, floatOf, hasSegments, roundShare } from "./segments.js";
import { atPoint, on, rangeOf, state } from "./state.js";

/** In pixels: how far from the front a click still counts, and how near to a point it means that point. */
const [REACH, SNAP] = [40, 6];

function padded([low, high]) {
  const size = Math.max(Math.abs(low), Math.abs(high));
  const margin = high - low > size * 1e-13 ? (high - low) * 0.06 : size * 0.02 || 1;
  return [low - margin, high + margin];
}

export class Scatter {
  constructor(host, across, up, isSmall) {
    Object.assign(this, { pair: [across, up], isSmall, lines: [] });
    const label = `${criteria[up].name} against ${criteria[across].name}; the arrow keys choose a point`;
    const heightFor = (width) => (isSmall ? width * 0.92 : clamp(width * 0.86, 280, 520));
    const figure = new Figure(host, label, heightFor, this.drawPoints.bind(this), this.drawChoice.bind(this));
    makeChoosable(figure, (place) => this.choiceAt(place));
    on("narrow", () => figure.redraw());
    on("choose", () => figure.refresh());
  }

  placeOfValues(x, y) {
    const [[lowX, highX], [lowY, highY]] = this.ranges;
    const { left, right, top, bottom } = this.frame;
    return [
      left + ((x - lowX) / (highX - lowX)) * (right - left),
      bottom + ((y - lowY) / (highY - lowY)) * (top - bottom),
    ];
  }

  placeOf(choice) {
    return this.placeOfValues(floatOf(choice, this.pair[0]), floatOf(choice, this.pair[1]));
  }

  /** A piece with the places at which it starts and ends. */
  lineOf(piece) {
    const { index, from, to } = piece;
    const [start, end] = [from, to].map((share) => this.placeOf(points[index].joined ? { index, share } : { index }));
    return { piece, start, end, length: Math.hypot(end[0] - start[0], end[1] - start[1]) };
  }

  isInside([x, y]) {
    const { left, right, top, bottom } = this.frame;
    return x >= left && x <= right && y >= top && y <= bottom;
  }

  choiceAt([x, y]) {
    const partOf = ([x0, y0], [x1, y1]) =>
      clamp(((x - x0) * (x1 - x0) + (y - y0) * (y1 - y0)) / ((x1 - x0) ** 2 + (y1 - y0) ** 2) || 0, 0, 1);
    const distanceTo = ({ start, end }) => {
      const part = partOf(start, end);
      return Math.hypot(start[0] + part * (end[0] - start[0]) - x, start[1] + part * (end[1] - start[1]) - y);
    };
    const nearest = cheapest(this.lines, distanceTo);
    if (!nearest || distanceTo(nearest) > REACH) return undefined;
    const [{ piece, length }, part] = [nearest, partOf(nearest.start, nearest.end)];
    const { from, to } = piece;
    if (Math.min(part, 1 - part) * length <= SNAP) return choiceOn(piece, part < 0.5 ? from : to);
    const span = to.float - from.float;
    return choiceOn(piece, roundShare(from.float + part * span, length / span / 3));
  }

  drawAxes(context, { width, height }) {
    context.font = font(this.isSmall ? 10 : 11.5);
    const widest = (all) => Math.max(0, ...all.map(({ label }) => context.measureText(label).width));
    const levels = ticks(...this.ranges[1], height / 70);
    const frame = { left: widest(levels) + 28, right: width - 6, top: 6, bottom: height - (this.isSmall ? 36 : 44) };
    const { left, right, top, bottom } = (this.frame = frame);
    const spacing = Math.max(this.isSmall ? 50 : 80, widest(ticks(...this.ranges[0], 5)) * 1.7 + 10);
    for (const { value, label } of ticks(...this.ranges[0], (right - left) / spacing)) {
      const [x] = this.placeOfValues(value, 0);
      strokeLine(
        context,
        [
          [x, top],
          [x, bottom],
        ],
        colours.faint,
        1,
      );
      writeText(context, label, [Math.min(x, width - widest([{ label }]) / 2), bottom + 12], colours.muted);
    }
    for (const { value, label } of levels) drawLevel(context, frame, this.placeOfValues(0, value)[1], label);
    strokeLine(
      context,
      [
        [left, top],
        [left, bottom],
        [right, bottom],
      ],
      "#98a2b0",
      1,
    );
    context.font = font(this.isSmall ? 11 : 12.5, 600);
    writeText(context, this.title(context, 0, right - left), [(left + right) / 2, height - 9], colours.ink);
    context.rotate(-Math.PI / 2);
    writeText(context, this.title(context, 1, bottom - top), [-(top + bottom) / 2, 8], colours.ink);
    context.rotate(Math.PI / 2);
  }

  title(context, axis, room) {
    const { name, title, sense } = criteria[this.pair[axis]];
    const full = `${title} (${sense === "min" ? "lower" : "higher"} is better)`;
    return this.isSmall || context.measureText(full).width > room ? fitText(context, name, room) : full;
  }

  drawPoints(context, figure) {
    const { members, compromise } = state.group;
    const inView = state.stops.length > 0 ? [...state.stops, ...state.kept.map(atPoint)] : members.map(atPoint);
    if (state.limits === state.ranges) inView.push(...marked);
    this.ranges = this.pair.map((at) => padded(rangeOf(inView, at)));
    this.drawAxes(context, figure);
    const { left, right, top, bottom } = this.frame;
    context.beginPath();
    context.rect(left, top, right - left, bottom - top);
    context.clip();
    marked.forEach((plan) => this.shadeGain(context, plan));
    this.lines = state.pieces.map((piece) => this.lineOf(piece));
    if (hasSegments) this.drawSegments(context);
    else if (criteria.length === 2 && designs.length === 0) this.drawHull(context);
    const count = state.kept.length * (this.isSmall ? 8 : 1);
    this.radius = count <= 60 ? 4.5 : count <= 250 ? 3.3 : count <= 1500 ? 2.3 : 1.6;
    this.drawMarks(context);
    const balance = compromise && this.placeOfValues(...this.pair.map((at) => compromise.values[at]));
    if (balance) diamond(context, balance, this.radius + (this.isSmall ? 6 : 9));
    const labels = new Labels(context, figure);
    if (balance) labels.reserve(balance, 20);
    context.font = font(12, 700);
    for (const plan of marked) {
      drawReference(context, this.placeOf(plan), plan.reference, this.isSmall ? 6 : 9);
      // The front passes on the side where the first criterion is better.
      const [[x, y], away] = [this.placeOf(plan), criteria[0].sense === "min" ? 42 : -42];
      if (!this.isSmall)
        labels.writeAt(
          plan.reference.label,
          [
            [x + away, y],
            [x - away / 2, y + 18],
          ],
          colours.pinned,
        );
    }
    if (designs.length > 1 && !this.isSmall) this.nameDesigns(context, labels);
  }

  /** Tints the part of the plot in which a plan is no worse than the baseline. */
  shadeGain(context, plan) {
    if (criteria.length > 2) return;
    const [x, y] = this.placeOf(plan);
    const [bestX, bestY] = this.placeOfValues(...criteria.map(({ sense }, at) => this.ranges[at][+(sense === "max")]));
    const isBeyond = (value, at) =>
      criteria[at].sense === "min" ? value < this.ranges[at][0] : value > this.ranges[at][1];
    if (criteria.some((_, at) => isBeyond(floatOf(plan, at), at))) return;
    Object.assign(context, { fillStyle: `${colours.pinned}12` }).fillRect(x, y, bestX - x, bestY - y);
  }

  drawMarks(context) {
    const kept = new Set(state.kept);
    const places = Object.fromEntries(Object.keys(marks).map((name) => [name, new Map()]));
    for (const index of state.group.members) {
      const [place, colour] = [this.placeOf({ index }), isEnvelope ? colourAt(index) : undefined];
      const byColour = places[kept.has(index) ? markOf(index) : "excluded"];
      if (this.isInside(place)) (byColour.get(colour) ?? byColour.set(colour, []).get(colour)).push(place);
    }
    for (const [name, byColour] of Object.entries(places)) {
      // Among many corners, the few marks that break the front must still be seen.
      const radius = isEnvelope && name !== "corner" ? Math.max(this.radius, 3.3) : this.radius;
      byColour.forEach((all, colour) => stamp(context, name, radius, all, colour));
    }
  }

  /** The hull of the extreme points is dashed, since only the points are plans. */
  drawHull(context) {
    const corners = [];
    for (const index of state.group.members.filter((index) => points[index].class === "extreme")) {
      const [place, last] = [this.placeOf({ index }), corners.at(-1)];
      if (!last || Math.hypot(place[0] - last[0], place[1] - last[1]) > 1) corners.push(place);
    }
    strokeLine(context, corners, `${colours.accent}66`, 1.4, [4, 4]);
  }

  /** One line for each run of segments that look alike. Nothing is drawn between runs. */
  drawSegments(context) {
    const runs = [];
    for (const { piece, start, end } of this.lines.filter(({ piece }) => points[piece.index].joined)) {
      const [{ index }, run] = [piece, runs.at(-1)];
      const isDoubted = points[index].unprovenSegment;
      if (run?.next === index && run.isDoubted === isDoubted) Object.assign(run, { next: index + 1 }).places.push(end);
      else runs.push({ next: index + 1, isDoubted, colour: colourAt(index), places: [start, end] });
    }
    context.lineJoin = "round";
    for (const { places, colour, isDoubted } of runs) {
      strokeLine(context, places, colour, isEnvelope ? 2.4 : 1.4, isDoubted ? UNPROVEN_DASHES : []);
    }
  }

  /** Writes each stretch's label beside its middle, longest first, on the side where plans are worse. */
  nameDesigns(context, labels) {
    const runs = new Map();
    for (const line of this.lines) {
      const stretch = stretchOf(line.piece.index);
      (runs.get(stretch) ?? runs.set(stretch, []).get(stretch)).push(line);
    }
    const middles = [...runs.values()].map((lines) => {
      const length = lines.reduce((sum, line) => sum + line.length, 0);
      let [at, rest] = [length > 0 ? 0 : lines.length >> 1, length / 2];
      while (at < lines.length - 1 && rest > lines[at].length) rest -= lines[at++].length;
      const { start, end, piece } = lines[at];
      const place = start.map((from, axis) => from + (end[axis] - from) * (rest / lines[at].length || 0));
      return { length, place, design: designOf(piece.index) };
    });
    const [rightwards, upwards] = this.pair.map((at) => (criteria[at].sense === "min" ? 1 : -1));
    for (const { place, design } of middles.sort((a, b) => b.length - a.length)) {
      const places = [11, 19].map((away) => [place[0] + away * rightwards, place[1] - away * upwards]);
      labels.writeAt(String(design.number), places, design.colour);
    }
  }

  drawChoice(context) {
    const place = this.placeOf(state.chosen);
    // Among lone points, nothing else tells which have the chosen design.
    const alike = isEnvelope || designs.length < 2 ? [] : stretchOf(state.chosen.index).members;
    for (const other of alike.map((index) => this.placeOf({ index })).filter((at) => this.isInside(at))) {
      disc(context, other, this.radius + 2, null, `${colours.chosen}88`, 1);
    }
    const pinned = state.pinned && !state.pinned.reference && this.placeOf(state.pinned);
    if (pinned && this.isInside(pinned)) drawPin(context, pinned);
    if (!this.isInside(place)) return;
    const { left, bottom } = this.frame;
    strokeLine(context, [[left, place[1]], place, [place[0], bottom]], `${colours.chosen}77`, 1, [3, 3]);
    ring(context, place, Math.max(this.radius, isEnvelope ? 3.3 : 0) + (this.isSmall ? 2.5 : 3));
  }
}
