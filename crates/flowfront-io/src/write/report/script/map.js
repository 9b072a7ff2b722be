// A plan, or the proof that there is none, on a drawing of the network.

import { Camera } from "./camera.js";
import { byId, thinned } from "./dom.js";
import { Figure, colours, font, legendEntry, lineSample } from "./figure.js";
import { counted, exact, rough } from "./format.js";
import { floatFrom } from "./fraction.js";
import { Labels } from "./labels.js";
import { box, disc, shortNameOf } from "./marks.js";
import { drawOutlines, outlines } from "./outlines.js";
import { network, points, result } from "./result.js";
import { CLOSED, OPEN, UNMET, drawSite, drawUnmet } from "./sites.js";

const MODE_COLOURS = ["#0b5fa5", "#d55e00", "#009e73", "#b5529b", "#7a6a00", "#56b4e9"];
const [CHANGED, CHANGED_CORE, FAULT] = ["#ffdf6b", "#d98a00", "#c0262d"];
const [MORE, LESS, LESS_DASHES] = ["#0b5fa5", "#d55e00", [5, 3]];
/** With more arcs in view than this, arrows and amounts would hide the drawing. */
const MOST_ANNOTATED = 90;
const MOST_NUMBERED = 16;
/** A small network has all its nodes named; a large one, the stops of a plan only when they are few. */
const [MOST_NAMED, MOST_STOPS] = [120, 20];
/** The length of line, in pixels, that a plan and the idle arcs may each take; more is only a blot. */
const [PLAN_INK, IDLE_INK] = [80_000, 400_000];
const NO_PLAN = { legs: [], changes: [], unmet: [], open: undefined, wasOpen: undefined };

/** The items with floats under two keys. Most have them already, and are not copied. */
function inFloats(items, key, other = key) {
  const isReady = (item) => typeof item[key] === "number" && typeof item[other] === "number";
  return items.map((item) =>
    isReady(item) ? item : { ...item, [key]: floatFrom(item[key]), [other]: floatFrom(item[other]) },
  );
}

/** A change of flow as a leg of that size. It runs the way that the flow does, or did. */
function changeAsLeg({ slot, before, amount }) {
  const direction = Math.sign(amount || before);
  return { slot, amount: direction * Math.abs(amount - before), isLess: direction * (amount - before) < 0 };
}

export class NetworkMap {
  constructor() {
    Object.assign(this, { camera: new Camera(), isProof: points.length === 0 }, NO_PLAN);
    const heightFor = (width) => this.camera.heightFor(width);
    const label = "A drawing of the network; the tables say the same in words";
    this.figure = new Figure(byId("map"), label, heightFor, this.drawIdle.bind(this), this.drawPlan.bind(this));
    this.camera.follow(this.figure);
    this.figure.redraw();
    byId("changes").onchange = () => this.show(this.plan);
  }

  /**
   * Shows `legs`, the demand that is `unmet` and the sites that are `open`. The `changes` from the plan `other`
   * are marked, and so are the sites that differ from its `wasOpen`.
   */
  show(plan) {
    const { open, other } = Object.assign(this, NO_PLAN, plan, { plan });
    this.showsChanges = Boolean(byId("changes").checked && other && this.hasAmounts);
    const allChanges = inFloats(this.changes, "before", "amount");
    const legs = this.showsChanges
      ? allChanges.map(changeAsLeg).filter(({ amount }) => amount !== 0)
      : inFloats(this.legs, "amount");
    const [changes, unmet] = [this.showsChanges ? [] : allChanges, inFloats(this.unmet, "demand", "amount")];
    Object.assign(this, { legs, changes, unmet });
    this.figure.refresh();
    const [start, end] = network.hasOrigin ? ["origin", "destination"] : ["supply", "demand"];
    const modes = this.isProof || this.showsChanges ? [] : (network.modeNames ?? []);
    const keys = [
      ...modes.map((name, at) => [true, name, lineSample(MODE_COLOURS[at], 3)]),
      [this.showsChanges, other && `more than ${shortNameOf(other)}`, lineSample(MORE, 3)],
      [this.showsChanges, "less", lineSample(LESS, 3, LESS_DASHES)],
      [this.isProof && legs.length > 0, "the arcs at fault", lineSample(FAULT, 3)],
      [network.starts.length > 0, start, (context) => box(context, [0, 0], 4.5, colours.ink)],
      [network.ends.length > 0, end, (context) => disc(context, [0, 0], 4.5, colours.ink)],
      [open?.length > 0, "open site", (context) => drawSite(context, [0, 1], 4.5, true)],
      [open?.length < network.sites.length, "closed site", (context) => drawSite(context, [0, 1], 4.5, false)],
      [unmet.length > 0, "unmet demand", (context) => drawUnmet(context, [0, 0], 4.5, 0.6)],
      [
        changes.length > 0 || (this.showsChanges && String(open) !== String(this.wasOpen)),
        other && `differs from ${shortNameOf(other)}`,
        lineSample(CHANGED, 8),
      ],
      [changes.some(({ amount }) => amount === 0), "not used here", lineSample(colours.muted, 1.3, [3, 3])],
    ];
    byId("keys").replaceChildren(
      ...keys.filter(([isShown]) => isShown).map(([, name, draw]) => legendEntry(name, draw)),
    );
  }

  /** Adds an arc to the context's path, and returns its middle and its direction. */
  trace(context, slot) {
    const [[x0, y0], [x1, y1]] = [this.camera.placeOf(network.tails[slot]), this.camera.placeOf(network.heads[slot])];
    const length = Math.hypot(x1 - x0, y1 - y0);
    context.moveTo(x0, y0);
    if (network.tails[slot] === network.heads[slot]) {
      context.arc(x0, y0 - 9, 9, Math.PI / 2, 2.5 * Math.PI);
      return { x: x0, y: y0 - 18, dx: 1, dy: 0, length: 56 };
    }
    const [dx, dy] = [(x1 - x0) / length, (y1 - y0) / length];
    const bow = (network.bends[slot] ?? 0) * Math.min(length / 8, 9);
    const [x, y] = [(x0 + x1) / 2 + dy * bow, (y0 + y1) / 2 - dx * bow];
    if (bow === 0) context.lineTo(x1, y1);
    else context.quadraticCurveTo(x + dy * bow, y - dx * bow, x1, y1);
    return { x, y, dx, dy, length };
  }

  strokeArc(context, slot, colour, width) {
    context.beginPath();
    const middle = this.trace(context, slot);
    context.strokeStyle = colour;
    context.lineWidth = width;
    context.stroke();
    return middle;
  }

  isInView(slot) {
    return this.camera.sees(network.tails[slot], network.heads[slot]);
  }

  /** How many of the arcs in `slots` can be drawn with `ink`. */
  affordable(slots, ink) {
    const { xs, ys, width } = this.camera;
    const span = (all, slot) => all[network.tails[slot]] - all[network.heads[slot]];
    const length = slots.reduce((sum, slot) => sum + Math.min(Math.hypot(span(xs, slot), span(ys, slot)), width), 0);
    return length <= ink ? slots.length : Math.floor((slots.length * ink) / length);
  }

  drawIdle(context, figure) {
    this.camera.look(figure);
    if (outlines) drawOutlines(context, this.camera);
    const slots = [...network.tails.keys()].filter((slot) => this.isInView(slot));
    const isSparse = slots.length <= 400;
    context.globalAlpha = isSparse || network.isMap ? 1 : 0.35;
    for (const slot of thinned(slots, this.affordable(slots, IDLE_INK))) {
      this.strokeArc(context, slot, isSparse ? "#d8dde4" : colours.idle, isSparse ? 1 : 0.5);
    }
  }

  drawPlan(context, figure) {
    const inView = this.legs.filter(({ slot }) => this.isInView(slot));
    const most = this.affordable(
      inView.map(({ slot }) => slot),
      PLAN_INK,
    );
    const sizes = Float64Array.from(inView, ({ amount }) => Math.abs(amount))
      .sort()
      .reverse();
    const legs =
      most < inView.length
        ? thinned(
            inView.filter(({ amount }) => Math.abs(amount) >= sizes[most]),
            most,
          )
        : inView;
    const isAnnotated = legs.length <= MOST_ANNOTATED;
    const thickest = isAnnotated ? 5.5 : legs.length <= 400 ? 2 : 1;
    const widthOf = (amount) => (this.hasAmounts ? thickest * (0.2 + (0.8 * Math.abs(amount)) / sizes[0]) : 3);
    const changes = thinned(
      this.changes.filter(({ slot }) => this.isInView(slot)),
      1500,
    );
    context.lineCap = "round";
    if (isAnnotated || result.isRoute)
      this.drawChanges(context, changes, (amount) => (amount === 0 ? 6 : widthOf(amount) + 6));
    context.globalAlpha = isAnnotated || result.isRoute ? 1 : 0.45;
    const middles = legs.map((leg) => {
      if (this.showsChanges)
        Object.assign(context, { lineCap: leg.isLess ? "butt" : "round" }).setLineDash(leg.isLess ? LESS_DASHES : []);
      return this.strokeArc(context, leg.slot, this.colourOf(leg), widthOf(leg.amount));
    });
    context.setLineDash([]);
    context.globalAlpha = 1;
    // In a crowd, what changed would be buried, so it is drawn last.
    if (!isAnnotated && !result.isRoute) this.drawChanges(context, thinned(changes, 200), () => 2.6, true);
    if (isAnnotated)
      legs.forEach((leg, at) => this.drawArrow(context, leg, middles[at], 3 + widthOf(leg.amount) * 0.6));
    const labels = this.drawNodes(context, figure, legs);
    context.font = font(10.5, 600);
    if (isAnnotated && this.hasAmounts) this.writeAmounts(labels, legs, middles);
    this.explain(legs.length, inView.length);
  }

  /** In a busy drawing only the flows that changed get a number; zooming in brings the others. */
  writeAmounts(labels, legs, middles) {
    const changed = new Set(this.changes.map(({ slot }) => slot));
    const hasRoom = changed.size === 0 || legs.length <= MOST_NUMBERED * this.camera.zoom ** 2;
    legs.forEach((leg, at) => {
      const [{ x, y }, sign] = [middles[at], this.showsChanges ? (leg.isLess ? "−" : "+") : ""];
      if (hasRoom || changed.has(leg.slot))
        labels.write(sign + rough(Math.abs(leg.amount)), [x, y], this.colourOf(leg));
    });
  }

  get hasAmounts() {
    return !result.isRoute && !this.isProof;
  }

  colourOf({ slot, isLess }) {
    if (this.showsChanges) return isLess ? LESS : MORE;
    return this.isProof ? FAULT : MODE_COLOURS[network.modes?.[slot] ?? 0];
  }

  drawChanges(context, changes, widthOf, withCore = false) {
    changes.forEach(({ slot, amount }) => this.strokeArc(context, slot, CHANGED, widthOf(amount)));
    for (const { slot, amount } of changes.filter(({ amount }) => withCore || amount === 0)) {
      context.setLineDash(amount === 0 ? [3, 4] : []);
      this.strokeArc(context, slot, amount === 0 ? colours.muted : CHANGED_CORE, 1.1);
    }
    context.setLineDash([]);
  }

  drawArrow(context, leg, { x, y, dx, dy, length }, size) {
    if (leg.isTwoWay || !(length > 22)) return;
    const [u, v] = [dx, dy].map((part) => part * size * Math.sign(leg.amount));
    context.beginPath();
    [
      [x + 1.3 * u, y + 1.3 * v],
      [x - u + v, y - v - u],
      [x - u - v, y - v + u],
    ].forEach((corner) => context.lineTo(...corner));
    Object.assign(context, { fillStyle: this.colourOf(leg) }).fill();
  }

  /** Nodes are drawn and named by rank, as far as there is room: at fault or short, sites, starts and ends, on the way, idle. */
  drawNodes(context, figure, legs) {
    const [culprits, starts, ends] = [network.culprits, network.starts, network.ends].map((nodes) => new Set(nodes));
    const [sites, open, wasOpen] = [this.open && network.sites, this.open, this.wasOpen ?? this.open].map(
      (nodes) => new Set(nodes),
    );
    const unmet = new Map(this.unmet.map((shortage) => [shortage.node, shortage]));
    const passed = new Set(legs.flatMap(({ slot }) => [network.tails[slot], network.heads[slot]]));
    const nodes = new Set();
    const isSmall = network.names.filter((_, node) => this.camera.sees(node)).length <= MOST_NAMED;
    for (const rank of [
      [...culprits, ...open, ...unmet.keys(), ...sites],
      [...starts, ...ends],
      passed,
      network.names.keys(),
    ]) {
      const seen = [...new Set(rank)].filter((node) => this.camera.sees(node) && !nodes.has(node));
      const isVital =
        (nodes.size === 0 || (sites.size + unmet.size > 0 && rank instanceof Array)) &&
        seen.length <= 10 * MOST_NAMED &&
        rank !== passed;
      if (!isSmall && !isVital && nodes.size + seen.length > (rank === passed ? MOST_STOPS : MOST_NAMED)) break;
      seen.forEach((node) => nodes.add(node));
    }
    const [labels, radius] = [new Labels(context, figure), nodes.size <= MOST_NAMED ? 4.5 : 2.2];
    const isBusy = (node) => passed.has(node) || starts.has(node) || ends.has(node);
    const colourOf = (node) => {
      if (sites.has(node)) return open.has(node) ? OPEN : CLOSED;
      return culprits.has(node) ? FAULT : isBusy(node) ? colours.ink : "#7d8794";
    };
    const isLarge = (node) => sites.has(node) || unmet.has(node);
    for (const node of [...nodes].reverse()) {
      const place = this.camera.placeOf(node);
      if (open.has(node) !== wasOpen.has(node)) disc(context, place, radius * 3, CHANGED);
      if (sites.has(node)) drawSite(context, place, radius, open.has(node));
      else if (starts.has(node)) box(context, place, radius, colourOf(node));
      else if (ends.has(node)) disc(context, place, radius, colourOf(node));
      else disc(context, place, radius * 0.65, "#fff", colourOf(node), 1.2);
      if (unmet.has(node)) drawUnmet(context, place, radius, unmet.get(node).amount / unmet.get(node).demand);
      labels.reserve(place, isLarge(node) ? 12 : 7);
    }
    const named = nodes.size <= MOST_NAMED ? nodes : [...nodes].filter(isLarge).slice(0, MOST_NAMED / 3);
    for (const node of named) {
      const shortage = unmet.has(node) ? ` −${rough(unmet.get(node).amount)}` : "";
      context.font = font(11, open.has(node) || shortage ? 700 : 400);
      const colour = shortage ? UNMET : colourOf(node);
      labels.write(network.names[node] + shortage, this.camera.placeOf(node), colour, isLarge(node) ? 8 : 5);
    }
    return labels;
  }

  explain(drawn, inView) {
    const notes = [
      drawn < inView && `Drawn: the largest ${exact(drawn)} of ${exact(inView)} flows in view.`,
      network.arcsLeftOut > 0 && `Left out: ${counted(network.arcsLeftOut, "arc")} that no plan uses.`,
      !network.isMap && "The nodes have no coordinates, so they were laid out by their links.",
      outlines?.credit,
    ];
    byId("map-note").textContent = notes.filter(Boolean).join(" ");
  }
}
