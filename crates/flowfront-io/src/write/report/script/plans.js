// The plan of any choice. Amounts are stored as changes from point to point, which are replayed in either direction.

import { paidIn } from "./designs.js";
import { remembered } from "./dom.js";
import { isNegative, sizeOf, storedMix } from "./fraction.js";
import { network, points, result } from "./result.js";

/** Slots and amounts in turn, as a map. */
export function bySlot(list = []) {
  const amounts = new Map();
  for (let at = 0; at < list.length; at += 2) amounts.set(list[at], list[at + 1]);
  return amounts;
}

/** The amounts, one for each of `count` slots, whose changes the points hold under `key`. */
export class Replay {
  constructor(key, count = 0) {
    // `replaced` holds, for each point up to the one that `amounts` shows, what its changes replaced.
    Object.assign(this, { key, amounts: new Array(count).fill(0), replaced: [] });
  }

  seek(index) {
    const { key, amounts, replaced } = this;
    while (replaced.length <= index) {
      const [changes, before] = [points[replaced.length][key] ?? [], []];
      for (let at = 0; at < changes.length; at += 2) {
        before.push(amounts[changes[at]]);
        amounts[changes[at]] = changes[at + 1];
      }
      replaced.push(before);
    }
    while (replaced.length > index + 1) {
      const before = replaced.pop();
      const changes = points[replaced.length][key];
      before.forEach((amount, at) => (amounts[changes[2 * at]] = amount));
    }
  }

  /** A function that gives a slot's exact amount in a choice, until another choice is asked for. */
  at({ index, share, reference }) {
    if (reference) {
      const amounts = bySlot(reference[this.key]);
      return (slot) => amounts.get(slot) ?? 0;
    }
    this.seek(index);
    const [{ amounts }, next] = [this, bySlot(share && points[index + 1][this.key])];
    return (slot) => (next.has(slot) ? storedMix(amounts[slot], next.get(slot), share) : amounts[slot]);
  }
}

const flows = new Replay("plan", network?.tails.length);
const [throughputs, shortages] = ["throughput", "unmet"].map((key) => new Replay(key, network?.names.length));
const [capacities, demands] = [network?.capacities, network?.demands].map(bySlot);
const rowOfSlot = new Map(network?.used.map((slot, at) => [slot, network.rows[at]]));

/** A choice's arcs in use, as `{slot, amount}`; a negative amount runs from head to tail. */
export const legsOf = remembered((choice) => {
  if (result.isRoute) {
    const { plan } = choice.reference ?? points[choice.index];
    return Array.from({ length: plan.length / 2 }, (_, at) => ({ slot: plan[2 * at], amount: plan[2 * at + 1] }));
  }
  const amountOf = flows.at(choice);
  return network.used.map((slot) => ({ slot, amount: amountOf(slot) })).filter(({ amount }) => amount !== 0);
});

/** Every site, as `{node, isOpen, amount, capacity}`, where `amountOf` gives its throughput in a choice. */
export function sitesWith(choice, amountOf) {
  const paid = new Set(paidIn(choice)?.sites);
  return network.sites.map((node) => {
    const amount = amountOf(node);
    return { node, isOpen: paid.has(node) || amount !== 0, amount, capacity: capacities.get(node) };
  });
}

export const sitesOf = remembered((choice) => sitesWith(choice, throughputs.at(choice)));

/** The nodes whose demand a choice leaves unmet, as `{node, demand, amount}`. */
export const unmetOf = remembered((choice) => {
  const amountOf = shortages.at(choice);
  return [...demands]
    .map(([node, demand]) => ({ node, demand, amount: amountOf(node) }))
    .filter(({ amount }) => amount !== 0);
});

/** The arcs on which two lists of legs differ, as `{slot, before, amount}`. */
export function differences(earlier, legs) {
  const before = new Array(network.tails.length).fill(0);
  earlier.forEach(({ slot, amount }) => (before[slot] = amount));
  const changed = [];
  for (const { slot, amount } of legs) {
    if (before[slot] !== amount) changed.push({ slot, before: before[slot], amount });
    before[slot] = 0;
  }
  const dropped = earlier.filter(({ slot }) => before[slot] !== 0);
  return changed.concat(dropped.map(({ slot, amount }) => ({ slot, before: amount, amount: 0 })));
}

/** A leg's cells under `network.titles`, with its ends in the direction of travel. */
export function rowOf({ slot, amount }) {
  const row = [...rowOfSlot.get(slot)];
  if (isNegative(amount)) [row[1], row[2]] = [row[2], row[1]];
  if (network.flowColumn) row[network.flowColumn] = sizeOf(amount);
  return row;
}
