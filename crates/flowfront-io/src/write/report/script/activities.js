// Plans by product, period and origin. A record is `{entry, row, amount}`: one exact amount, with its row of a table.

import { remembered } from "./dom.js";
import { isKept } from "./filter.js";
import { floatFrom, minus, sumOf } from "./fraction.js";
import { Replay } from "./plans.js";
import { activities } from "./result.js";

const entryAmounts = new Replay("plan", activities?.entryCount);
export const tidyTables = Object.fromEntries(activities?.tables.map((table) => [table.name, table]) ?? []);

/** A choice's records by the name of their table, in the order of their entries. */
export const recordsOf = remembered((choice) => {
  const amountOf = entryAmounts.at(choice);
  const recordsIn = ({ first, sizes }) => {
    const records = [];
    let entry = first;
    sizes.forEach((size, row) => {
      for (const end = entry + size; entry < end; entry++) {
        const amount = amountOf(entry);
        if (amount !== 0) records.push({ entry, row, amount });
      }
    });
    return records;
  };
  return Object.fromEntries(activities.tables.map((table) => [table.name, recordsIn(table)]));
});

export const keptOf = (table, records) => records.filter(({ row }) => isKept(table.products[row], table.periods[row]));

/** The records by what `keyOf` makes of their rows. */
function grouped(records, keyOf) {
  const groups = new Map();
  for (const record of records) {
    const key = keyOf(record.row);
    if (groups.has(key)) groups.get(key).push(record);
    else groups.set(key, [record]);
  }
  return groups;
}

/** A function that gives the exact total of the records with a key. Each is added up only when it is asked for. */
export function totalsOf(records, keyOf) {
  const totals = new Map();
  let groups;
  return (key) => {
    groups ??= grouped(records, keyOf);
    if (!totals.has(key)) totals.set(key, sumOf((groups.get(key) ?? []).map(({ amount }) => amount)));
    return totals.get(key);
  };
}

/** A function that gives a record's cells. Loads count all of `plan`, whatever the filter keeps. */
export function cellsIn(table, plan) {
  const shared = (row) => table.slots[row] * (activities.periods.length + 1) + table.periods[row];
  const [loadOf, demandAt] = [totalsOf(plan, shared), table.roles.indexOf("demand")];
  return ({ entry, row, amount }) =>
    table.rows[row].map((cell, at, cells) => {
      const role = table.roles[at];
      if (role === "amount") return amount;
      if (role === "load") return loadOf(shared(row));
      if (role === "origin") return table.originNames?.[table.origins[entry - table.first]] ?? null;
      if (role === "met" && cell !== null) return minus(cells[demandAt], amount);
      return cell;
    });
}

/** Whether each of a table's columns is text. */
export const textColumns = (table) => table.roles.map((role, at) => role === "origin" || table.isText[at]);

function floatTotals(table, records) {
  const totals = new Map();
  for (const { row, amount } of records) {
    totals.set(table.slots[row], (totals.get(table.slots[row]) ?? 0) + floatFrom(amount));
  }
  return totals;
}

/** Each arc's total as `{slot, amount, isTwoWay}`, negative only if all of it runs from head to tail. */
export function totalLegs(records) {
  const [{ slots }, reversed] = [tidyTables.arcs, new Set(tidyTables.arcs.reversed)];
  const [forward, backward] = [new Set(), new Set()];
  records.forEach(({ row }) => (reversed.has(row) ? backward : forward).add(slots[row]));
  return [...floatTotals(tidyTables.arcs, records)].map(([slot, sum]) => ({
    slot,
    amount: forward.has(slot) ? sum : -sum,
    isTwoWay: forward.has(slot) && backward.has(slot),
  }));
}

/** Each node's total as `{node, demand, amount}`, with all of its demand that the filter keeps. */
export function totalUnmet(records) {
  const demands = new Map();
  for (const [[node, demand], [product, period]] of activities.demands) {
    if (isKept(product, period)) demands.set(node, (demands.get(node) ?? 0) + demand);
  }
  const totals = [...floatTotals(tidyTables.unmet, records)];
  return totals.map(([node, amount]) => ({ node, demand: demands.get(node) ?? amount, amount }));
}

/** The records that differ between two plans, each with its amount `before`. */
export function changedRecords(earlier, records) {
  const before = new Map(earlier.map((record) => [record.entry, record]));
  const changed = [];
  for (const record of records) {
    const amount = before.get(record.entry)?.amount ?? 0;
    if (amount !== record.amount) changed.push({ ...record, before: amount });
    before.delete(record.entry);
  }
  before.forEach((record) => changed.push({ ...record, before: record.amount, amount: 0 }));
  return changed.sort((a, b) => a.entry - b.entry);
}
