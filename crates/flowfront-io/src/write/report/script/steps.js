// The price of each step along a front of two criteria, drawn under its plot and on the same axis.

import { colourAt } from "./designs.js";
import { byId, cheapest, clamp } from "./dom.js";
import { Figure, colours, drawLevel, font, writeText } from "./figure.js";
import { rough, ticks } from "./format.js";
import { disc, makeChoosable, priceOf, priceWords } from "./marks.js";
import { criteria, isEnvelope } from "./result.js";
import { atPoint, on, state } from "./state.js";

const STRIP_HEIGHT = 96;
/** Prices that span more than this factor get a logarithmic axis. */
const WIDEST_EVEN_SPAN = 30;

export class Steps {
  constructor(scatter) {
    Object.assign(this, { scatter, steps: [] });
    [this.words, this.divisor] = priceWords();
    const label = "The price of each step along the front; the table of points lists them";
    const figure = new Figure(
      byId("steps"),
      label,
      () => STRIP_HEIGHT,
      this.drawSteps.bind(this),
      this.drawChoice.bind(this),
    );
    makeChoosable(figure, ([x]) => cheapest(state.stops, (stop) => Math.abs(scatter.placeOf(stop)[0] - x)));
    on("narrow", () => {
      const { members } = state.group;
      const priced = members.map((index, at) => ({
        index,
        price: priceOf(index, members[at + 1] ?? -1) / this.divisor,
      }));
      this.steps = priced.filter(({ price }) => price > 0 && price < Infinity);
      byId("steps").hidden = this.steps.length < 2;
      figure.redraw();
    });
    on("choose", () => figure.refresh());
  }

  /** Where a step starts and ends, within the plot. */
  spanOf(index) {
    const { left, right } = this.scatter.frame;
    return [index, index + 1].map((end) => clamp(this.scatter.placeOf(atPoint(end))[0], left, right));
  }

  /** Sets the scale for prices from `low` to `high`, and returns its ticks. */
  scale(low, high) {
    const isEven = high <= low * WIDEST_EVEN_SPAN;
    const [from, to] = isEven ? [0, high] : [Math.log10(low / 1.5), Math.log10(high)];
    this.heightOf = (price) =>
      STRIP_HEIGHT - 8 - (((isEven ? price : Math.log10(price)) - from) / (to - from)) * (STRIP_HEIGHT - 16);
    if (isEven) return ticks(0, high, 2);
    const powers = ticks(from, to, 3).filter(({ value }) => Number.isInteger(value));
    return powers.map(({ value }) => ({
      value: 10 ** value,
      label: Math.abs(value) > 3 ? `1e${value}` : rough(10 ** value),
    }));
  }

  drawSteps(context) {
    // Steps within one pixel are drawn as one, at the price of the last.
    const seen = [];
    for (const { index, price } of this.steps) {
      const [[start, end], last] = [this.spanOf(index), seen.at(-1)];
      const isJoined = last?.index === index - 1 && Math.abs(end - last.start) < 1;
      if (isJoined) Object.assign(last, { index, price, end });
      else if (start !== end) seen.push({ index, price, start, end });
    }
    const [low, high] = [Math.min, Math.max].map((pick) =>
      seen.reduce((most, { price }) => pick(most, price), seen[0]?.price ?? 1),
    );
    context.font = font(10.5);
    for (const { value, label } of this.scale(low, high))
      drawLevel(context, this.scatter.frame, this.heightOf(value), label);
    for (const { index, price, start, end } of seen) {
      const y = this.heightOf(price);
      const [x, width, colour] = [
        Math.min(start, end),
        Math.abs(end - start),
        isEnvelope ? colourAt(index) : colours.accent,
      ];
      Object.assign(context, { fillStyle: `${colour}26` }).fillRect(x, y, width, STRIP_HEIGHT - 8 - y);
      Object.assign(context, { fillStyle: colour }).fillRect(x, y - 1, Math.max(width, 1), 2);
    }
    const scale = high > low * WIDEST_EVEN_SPAN ? " (logarithmic)" : "";
    byId("steps").firstElementChild.textContent = `The price of each step: how much ${this.words}${scale}`;
  }

  drawChoice(context) {
    const step = this.steps.find(({ index }) => index === state.chosen.index);
    const [x] = this.scatter.placeOf(state.chosen);
    if (!step || !this.scatter.isInside(this.scatter.placeOf(state.chosen))) return;
    const y = clamp(this.heightOf(step.price), 6, STRIP_HEIGHT - 6);
    const side = criteria[0].sense === "min" ? -1 : 1;
    const isCramped = side < 0 ? x < this.scatter.frame.left + 40 : x > this.scatter.frame.right - 40;
    disc(context, [x, y], 3.5, colours.chosen, "#fff", 1);
    context.font = font(11.5, 700);
    const outwards = isCramped ? -side : side;
    writeText(
      context,
      rough(step.price),
      [x + 6 * outwards, Math.max(y - 9, 7)],
      colours.chosen,
      outwards < 0 ? "right" : "left",
    );
  }
}
