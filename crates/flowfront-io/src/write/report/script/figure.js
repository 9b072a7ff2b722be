// A canvas that follows its container's width. What rarely changes is drawn once and kept.

import { byId, element } from "./dom.js";

export const colours = {
  ink: "#1b2430",
  muted: "#5d6877",
  faint: "#e6e9ee",
  idle: "#c9d0d9",
  accent: "#0b5fa5",
  chosen: "#c2185b",
  pinned: "#3d2c8d",
};
/** Twice the screen's resolution is kept even on a plain screen, so that print stays sharp. */
export const SHARPNESS = Math.min(Math.max(devicePixelRatio, 2), 3);
const { fontFamily } = getComputedStyle(document.body);
export const font = (size, weight = 400) => `${weight} ${size}px ${fontFamily}`;

export class Figure {
  /** `drawBase` and `drawOver` take a context and this figure; `heightFor` takes its width. */
  constructor(host, label, heightFor, drawBase, drawOver) {
    Object.assign(this, { host, heightFor, drawBase, drawOver, width: 0, height: 0 });
    this.canvas = element("canvas", { className: "figure", role: "img", ariaLabel: label });
    this.base = element("canvas");
    host.append(this.canvas);
    addEventListener("resize", () => host.clientWidth !== this.width && this.redraw());
  }

  redraw() {
    this.width = this.host.clientWidth;
    if (this.width === 0) return;
    this.height = Math.round(this.heightFor(this.width));
    for (const canvas of [this.base, this.canvas]) {
      Object.assign(canvas, { width: this.width * SHARPNESS, height: this.height * SHARPNESS });
      canvas.getContext("2d").scale(SHARPNESS, SHARPNESS);
    }
    this.drawBase(this.base.getContext("2d"), this);
    this.refresh();
  }

  refresh() {
    if (this.width === 0) return;
    const context = this.canvas.getContext("2d");
    context.save();
    context.clearRect(0, 0, this.width, this.height);
    context.drawImage(this.base, 0, 0, this.width, this.height);
    this.drawOver(context, this);
    context.restore();
  }

  placeOf(event) {
    const box = this.canvas.getBoundingClientRect();
    return [event.clientX - box.left, event.clientY - box.top];
  }
}

export function strokeLine(context, places, colour, width, dashes = []) {
  Object.assign(context, { strokeStyle: colour, lineWidth: width }).setLineDash(dashes);
  context.beginPath();
  places.forEach(([x, y]) => context.lineTo(x, y));
  context.stroke();
  context.setLineDash([]);
}

/** Writes text with a white rim, so that it can be read over lines. */
export function writeText(context, text, [x, y], colour, align = "center") {
  Object.assign(context, { textAlign: align, textBaseline: "middle", lineJoin: "round" });
  Object.assign(context, { fillStyle: colour, strokeStyle: "#fff", lineWidth: 3 });
  context.strokeText(text, x, y);
  context.fillText(text, x, y);
}

/** A line of the grid across a plot's frame, with its label on the left. */
export function drawLevel(context, { left, right }, y, label) {
  const ends = [left, right].map((x) => [x, y]);
  strokeLine(context, ends, colours.faint, 1);
  writeText(context, label, [left - 6, y], colours.muted, "right");
}

/** `text`, cut short if it is wider than `room`. */
export function fitText(context, text, room) {
  const share = room / context.measureText(text).width;
  return share >= 1 ? text : `${[...text].slice(0, Math.max(1, Math.floor(text.length * share) - 1)).join("")}…`;
}

/** Draws a short line as the sample of a legend's entry. */
export const lineSample = (colour, width, dashes) => (context) =>
  strokeLine(
    context,
    [
      [-9, 0],
      [9, 0],
    ],
    colour,
    width,
    dashes,
  );

/** An entry of a legend; `draw` takes a context whose origin is the middle of the sample. */
export function legendEntry(name, draw, title = "") {
  const canvas = element("canvas", { width: 20 * SHARPNESS, height: 20 * SHARPNESS });
  const context = canvas.getContext("2d");
  context.scale(SHARPNESS, SHARPNESS);
  context.translate(10, 10);
  draw(context);
  return element("li", { title }, canvas, name);
}

/** Shows `text` beside the pointer, or hides the tip if there is none. */
export function showTip(event, text) {
  const tip = Object.assign(byId("tip"), { hidden: !text, textContent: text ?? "" });
  tip.style.left = `${Math.min(event.clientX + 14, innerWidth - tip.offsetWidth - 20)}px`;
  tip.style.top = `${Math.min(event.clientY + 14, innerHeight - tip.offsetHeight - 8)}px`;
}
