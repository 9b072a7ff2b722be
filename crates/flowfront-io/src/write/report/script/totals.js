// Where each criterion comes from: the chosen plan totalled by term, label, product, period, site or node.

import { byId, element, remembered } from "./dom.js";
import { FEW_DIGITS, numeral, signed } from "./format.js";
import { Fraction, Sum, floatFrom, minus, sumOf } from "./fraction.js";
import { shortNameOf } from "./marks.js";
import { verdictOn } from "./panel.js";
import { partsOf } from "./parts.js";
import { bySlot } from "./plans.js";
import { activities, criteria, network, result } from "./result.js";
import { valueOf } from "./segments.js";
import { on, state } from "./state.js";
import { Table } from "./tables.js";

/** The totals of more arcs than this wait so many milliseconds for the choice to rest. */
const [MOST_AT_ONCE, REST] = [5000, 150];
const MANY_NODES = 500;

const terms = (result.terms ?? []).map((term) => ({ ...term, rates: bySlot(term.rates) }));
/** The criteria that have parts, which an amount shipped does not. */
const totalled = [...new Set(terms.map(({ criterion }) => criterion))];

/** Combines the parts of a reliability or a bottleneck, which do not add up. */
class Fold {
  constructor(kind) {
    this.combine = kind === "reliability" ? (a, b) => a.times(b) : (a, b) => (a.compare(b) > 0 ? a : b);
    this.neutral = kind === "reliability" ? 1 : 0;
  }

  add(_, rate) {
    this.value = this.value ? this.combine(this.value, rate) : rate;
  }

  get stored() {
    return this.value?.stored ?? this.neutral;
  }
}

const isSum = (at) => !["reliability", "bottleneck"].includes(criteria[at].kind);
const emptyRow = () => [new Sum(), ...totalled.map((at) => (isSum(at) ? new Sum() : new Fold(criteria[at].kind)))];

/**
 * Each way to total, with the `keyOf` a part and the `nameOf` a key. Beside the criteria stands the `quantity` of one
 * `kind` of parts. `isOrdered` groups keep the order of their keys.
 */
function groupings() {
  const sites = new Set(network.sites);
  const ofNodes = { nameOf: (node) => network.names[node] };
  const scope = (title, names) =>
    names?.length > 0 && { title, keyOf: (part) => part[title], nameOf: (at) => names[at], isOrdered: true };
  const all = [
    ...network.labels.map(([title, texts]) => ({ title, keyOf: ({ arc }) => texts[arc] || undefined })),
    scope("product", activities?.products),
    scope("period", activities?.periods),
    activities?.tables[0].originNames && { title: "origin", keyOf: ({ origin }) => origin },
    sites.size > 0 && {
      title: "site",
      keyOf: ({ from, to }) => [from, to].find((node) => sites.has(node)),
      kind: "node",
      quantity: "throughput",
      note: "A site has its own terms, the arcs that leave it, and those that reach it from no site.",
      ...ofNodes,
    },
    { title: "from", keyOf: ({ from }) => from, ...ofNodes },
    { title: "to", keyOf: ({ to }) => to, ...ofNodes },
  ];
  // The page opens with the first, which should be neither a single row nor a row for each of very many nodes.
  const startsWithTerms =
    terms.length > totalled.length || (all.find(Boolean).title === "from" && network.names.length > MANY_NODES);
  const byTerm = { title: "term", keyOf: (_, term) => term, kind: null, quantity: "quantity" };
  const usual = { nameOf: (key) => key, kind: "flow", quantity: result.isRoute ? "arcs" : "flow" };
  return (startsWithTerms ? [byTerm, ...all] : [...all, byTerm]).filter(Boolean).map((it) => ({ ...usual, ...it }));
}

/** For each key, the quantity and then each criterion. What belongs to no group has the key null. */
function totalsBy({ keyOf, kind }, choice) {
  const [rows, parts, measured] = [new Map(), partsOf(choice), new Set()];
  const rowOf = (key = null) => rows.get(key) ?? rows.set(key, emptyRow()).get(key);
  for (const part of kind ? parts(kind) : []) {
    if (kind === "flow" || keyOf(part) !== undefined) rowOf(keyOf(part))[0].add(Fraction.of(part.amount));
  }
  for (const { name, criterion, kind: counted, rates } of terms) {
    // A term that several criteria share has one quantity.
    const [column, isMeasured] = [1 + totalled.indexOf(criterion), !kind && !measured.has(name)];
    measured.add(name);
    if (isMeasured) rowOf(name);
    for (const part of parts(counted)) {
      if (!rates.has(part.at)) continue;
      const [amount, rate] = [Fraction.of(part.amount), Fraction.of(rates.get(part.at))];
      if (isMeasured) rowOf(name)[0].add(amount);
      if (rate.top !== 0n || !isSum(criterion)) rowOf(keyOf(part, name))[column].add(amount, rate);
    }
  }
  return new Map([...rows].map(([key, row]) => [key, row.map(({ stored }) => stored)]));
}

/** A number on a bar that shows its share of the largest. */
function onBar(value, largest) {
  const node = element("span", { className: "share" }, numeral(value));
  node.style.setProperty("--share", `${(100 * Math.abs(floatFrom(value))) / (largest || 1)}%`);
  return node;
}

function notesOn({ title, note }, other, hasRest) {
  const folded = totalled.filter((at) => !isSum(at)).map((at) => criteria[at]);
  return [
    other && `The small numbers are the changes from ${shortNameOf(other)}.`,
    hasRest && `None: what belongs to no single ${title}.`,
    note,
    ...folded.map(({ name, kind }) => `${name}: the ${kind === "reliability" ? "product" : "largest"} of the rows.`),
  ].filter(Boolean);
}

function totalsTable(grouping, { chosen, pinned }) {
  // Another scenario has other rates.
  const other = pinned?.reference?.isForeign ? undefined : pinned;
  const [now, before] = [chosen, other].map((plan) => plan && grouping.totalsOf(plan));
  const nothing = emptyRow().map(({ stored }) => stored);
  const keys = [...new Set([...now.keys(), ...(before?.keys() ?? [])])];
  const rows = keys.map((key) => ({ key, own: now.get(key) ?? nothing, theirs: before?.get(key) ?? nothing }));
  const placeOf = ({ key, own }) => (grouping.isOrdered ? key : -Math.abs(floatFrom(own[1] ?? own[0])));
  rows.forEach((row) => (row.rank = row.key === null ? Infinity : placeOf(row)));
  if (grouping.kind) rows.sort((a, b) => a.rank - b.rank);
  const whole = (plan, totals) => [
    sumOf([...totals.values()].map(([quantity]) => quantity)),
    ...totalled.map((at) => valueOf(plan, at)),
  ];
  const total = { own: whole(chosen, now), theirs: other && whole(other, before) };
  const columns = [undefined, ...totalled].map((at, column) => {
    const largest = rows.reduce((most, { own }) => Math.max(most, Math.abs(floatFrom(own[column]))), 0);
    const hasBars = column > 0 && isSum(at) && rows.length > 1;
    const cellOf = (row) => {
      if (row === total && column === 0 && !grouping.kind) return null;
      const value = row.own[column];
      const change = other ? minus(value, row.theirs[column]) : 0;
      const className = `change ${column > 0 ? verdictOn(change, criteria[at]) : ""}`;
      const cell = element("span", {}, hasBars && row !== total ? onBar(value, largest) : numeral(value));
      if (change !== 0) cell.append(element("small", { className }, signed(change, FEW_DIGITS)));
      return { text: cell };
    };
    return [column === 0 ? grouping.quantity : criteria[at].name, false, cellOf];
  });
  const nameOf = (row) =>
    row === total ? "whole plan" : row.key === null ? element("i", {}, "none") : grouping.nameOf(row.key);
  const notes = notesOn(grouping, other, keys.includes(null));
  return { title: "Totals by", columns: [[grouping.title, true, nameOf], ...columns], items: rows, total, notes };
}

export function showTotals() {
  const [view, select, all] = [new Table(byId("totals")), byId("by"), groupings()];
  for (const grouping of all) {
    grouping.totalsOf = remembered((choice) => totalsBy(grouping, choice));
    select.add(new Option(grouping.title, grouping.title));
  }
  view.heading.after(select);
  view.section.hidden = false;
  let timer;
  const show = () => view.showColumns(totalsTable(all[select.selectedIndex], state));
  select.onchange = show;
  on("choose", () => {
    clearTimeout(timer);
    if (result.isRoute || (activities?.entryCount ?? network.used.length) <= MOST_AT_ONCE) show();
    else timer = setTimeout(show, REST);
  });
}
