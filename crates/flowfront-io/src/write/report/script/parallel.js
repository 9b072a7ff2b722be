// Parallel coordinates: an axis for each criterion with its best value on top, and a line for each point.

import { cheapest, clamp, thinned } from "./dom.js";
import { Figure, colours, fitText, font, strokeLine, writeText } from "./figure.js";
import { rough } from "./format.js";
import { diamond, disc, drawReference, makeChoosable, markOf, marked, marks } from "./marks.js";
import { criteria, floats } from "./result.js";
import { floatOf } from "./segments.js";
import { on, state } from "./state.js";

/** More lines than this only fill the plot in, and slow the sliders. */
const MOST_LINES = 500;
const [SIDE, ABOVE, BELOW] = [46, 44, 24];

export class Parallel {
  constructor(host) {
    const label = "Each point as a line across the criteria; the arrow keys choose a point";
    const heightFor = (width) => clamp(width * 0.42, 220, 280);
    this.figure = new Figure(host, label, heightFor, this.drawLines.bind(this), this.drawChoice.bind(this));
    makeChoosable(this.figure, (place) => this.choiceAt(place));
    on("narrow", () => this.figure.redraw());
    on("choose", () => this.figure.refresh());
  }

  get spacing() {
    return (this.figure.width - 2 * SIDE) / (criteria.length - 1);
  }

  placeOf(at, value) {
    const [low, high] = state.ranges[at];
    const share = high > low ? (value - low) / (high - low) : 0.5;
    const fromTop = criteria[at].sense === "min" ? share : 1 - share;
    return [SIDE + at * this.spacing, ABOVE + fromTop * (this.figure.height - ABOVE - BELOW)];
  }

  lineOf(index) {
    return floats.map((all, at) => this.placeOf(at, all[index]));
  }

  /** A plan from elsewhere may lie beyond the end of an axis, and is drawn just past it. */
  lineOfPlan(plan) {
    const places = criteria.map((_, at) => this.placeOf(at, floatOf(plan, at)));
    return places.map(([x, y]) => [x, clamp(y, ABOVE - 5, this.figure.height - BELOW + 5)]);
  }

  choiceAt([x, y]) {
    const along = clamp((x - SIDE) / this.spacing, 0, criteria.length - 1);
    const at = Math.min(Math.floor(along), criteria.length - 2);
    const heightAt = (axis, index) => this.placeOf(axis, floats[axis][index])[1];
    return cheapest(state.stops, ({ index }) =>
      Math.abs(heightAt(at, index) * (at + 1 - along) + heightAt(at + 1, index) * (along - at) - y),
    );
  }

  drawLines(context) {
    const kept = new Set(state.kept);
    for (const index of thinned(
      state.group.members.filter((index) => !kept.has(index)),
      MOST_LINES / 3,
    )) {
      strokeLine(context, this.lineOf(index), colours.faint, 0.5);
    }
    const shown = thinned(state.kept, MOST_LINES);
    context.globalAlpha = clamp(4 / Math.sqrt(shown.length), 0.25, 0.7);
    shown.forEach((index) =>
      strokeLine(context, this.lineOf(index), marks[markOf(index)].colour, shown.length > 100 ? 0.5 : 1.1),
    );
    context.globalAlpha = 1;
    criteria.forEach((_, at) => this.drawAxis(context, at));
    const places = state.group.compromise?.values.map((value, at) => this.placeOf(at, value)) ?? [];
    strokeLine(context, places, colours.ink, 1.5, [5, 4]);
    places.forEach((place) => diamond(context, place, 7));
    for (const plan of marked) {
      strokeLine(context, this.lineOfPlan(plan), colours.pinned, 2);
      this.lineOfPlan(plan).forEach((place) => drawReference(context, place, plan.reference, 7));
    }
  }

  drawAxis(context, at) {
    const { width, height } = this.figure;
    const { name, sense } = criteria[at];
    const [best, worst] = sense === "min" ? state.ranges[at] : [...state.ranges[at]].reverse();
    const [x] = this.placeOf(at, best);
    const write = (text, y, colour) => {
      const fitted = fitText(context, text, this.spacing - 8);
      const half = context.measureText(fitted).width / 2 + 1;
      writeText(context, fitted, [clamp(x, half, width - half), y], colour);
    };
    strokeLine(
      context,
      [
        [x, ABOVE],
        [x, height - BELOW],
      ],
      "#98a2b0",
      1,
    );
    strokeLine(
      context,
      state.limits[at].map((limit) => this.placeOf(at, clamp(limit, ...state.ranges[at]))),
      colours.ink,
      2,
    );
    context.font = font(12.5, 600);
    write(name, 10, colours.ink);
    context.font = font(11);
    write(`best ${rough(best)}`, ABOVE - 15, colours.muted);
    write(rough(worst), height - BELOW + 14, colours.muted);
  }

  drawChoice(context) {
    const pinned = state.pinned && !state.pinned.reference ? this.lineOfPlan(state.pinned) : [];
    strokeLine(context, pinned, colours.pinned, 2);
    pinned.forEach((place) => disc(context, place, 3.5, colours.pinned));
    const line = this.lineOf(state.chosen.index);
    strokeLine(context, line, "#fff", 5);
    strokeLine(context, line, colours.chosen, 2.5);
    line.forEach((place) => disc(context, place, 3.5, colours.chosen));
  }
}
