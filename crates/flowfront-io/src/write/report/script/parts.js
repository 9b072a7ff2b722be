// Any plan as the parts that its terms count.
//
// A part is `{at, amount, from, to}`, with its `product`, `period` and `origin` if it has them. Its term's rate
// stands under `at`. The part of an arc has its position `arc` among those in use; any other stays at its node.

import { recordsOf, tidyTables } from "./activities.js";
import { paidIn } from "./designs.js";
import { Fraction, Sum, isNegative, sizeOf } from "./fraction.js";
import { legsOf, unmetOf } from "./plans.js";
import { activities, network } from "./result.js";

const atNode = (node, amount, at = node) => ({ at, amount, from: node, to: node });
const positions = new Map(network?.used.map((slot, at) => [slot, at]));

function onArc(slot, amount, isReverse, at = slot) {
  const [tail, head] = [network.tails[slot], network.heads[slot]];
  return { at, amount, from: isReverse ? head : tail, to: isReverse ? tail : head, arc: positions.get(slot) };
}

function activityParts(choice, name) {
  const table = tidyTables[name];
  const reversed = new Set(table?.reversed);
  return (recordsOf(choice)[name] ?? []).map(({ entry, row, amount }) => {
    const slot = table.slots[row];
    const part =
      name === "arcs" ? onArc(slot, amount, reversed.has(row), row) : atNode(table.nodes?.[row] ?? slot, amount, row);
    const origin = table.origins?.[entry - table.first];
    return Object.assign(part, {
      product: table.products[row],
      period: table.periods[row],
      origin: table.originNames?.[origin],
    });
  });
}

/** One commodity is conserved, so a node's throughput is what arrives or what leaves, whichever is more. */
function throughputParts(flows) {
  const traffic = new Map();
  for (const { from, to, amount } of flows) {
    [from, to].forEach((node, side) => {
      if (!traffic.has(node)) traffic.set(node, [new Sum(), new Sum()]);
      traffic.get(node)[side].add(Fraction.of(amount));
    });
  }
  const more = (one, other) => (Fraction.of(one).compare(Fraction.of(other)) > 0 ? one : other);
  return [...traffic].map(([node, [leaving, arriving]]) => atNode(node, more(leaving.stored, arriving.stored)));
}

/** A function that gives a choice's parts for a kind of term, and works each out once. */
export function partsOf(choice) {
  const [known, design] = [{}, paidIn(choice)];
  const of = (kind) => (known[kind] ??= makers[kind]());
  const tidy = (name, otherwise) => () => (activities ? activityParts(choice, name) : (otherwise?.() ?? []));
  const once = (slots) => [...new Set(slots)].map((slot) => onArc(slot, 1));
  const makers = {
    flow: tidy("arcs", () => legsOf(choice).map(({ slot, amount }) => onArc(slot, sizeOf(amount), isNegative(amount)))),
    node: tidy("nodes", () => throughputParts(of("flow"))),
    short: tidy("unmet", () => unmetOf(choice).map(({ node, amount }) => atNode(node, amount))),
    stock: tidy("stock"),
    make: tidy("runs"),
    used: () => once(of("flow").map(({ arc }) => network.used[arc])),
    fixed: () => (design ? once(design.links) : of("used")),
    open: () => [...new Set(design?.sites ?? of("node").map(({ to }) => to))].map((node) => atNode(node, 1)),
  };
  return of;
}
