// The chosen point in words and numbers: its values, the price of its steps, and its tables.

import { designOf } from "./designs.js";
import { byId, element } from "./dom.js";
import { FEW_DIGITS, briefly, counted, exact, numeral, percent, rounded, signed } from "./format.js";
import { Fraction, isNegative, minus, negated, sizeOf } from "./fraction.js";
import { classOf, isUnproven, nameOf, priceOf, priceWords, shortNameOf } from "./marks.js";
import { rowOf } from "./plans.js";
import { criteria, designs, isEnvelope, network, points, result } from "./result.js";
import { inOrder, valueOf } from "./segments.js";
import { atPoint, beside, state } from "./state.js";

export const changeIn = (at, from, to) => minus(valueOf(to, at), valueOf(from, at));
/** The class of a change in a criterion. */
export const verdictOn = (change, { sense }) =>
  change === 0 ? "" : isNegative(change) === (sense === "min") ? "better" : "worse";
export const withPlainNumber = ([arc, ...cells]) => [{ text: String(arc) }, ...cells];

/** What the first of two criteria gives up between two plans for each unit, or `divisor`th, of the second. */
function rateBetween(from, to, divisor = 1) {
  const [paid, gained] = [0, 1].map((at) => Fraction.of(changeIn(at, from, to)));
  return sizeOf(paid.over(gained.times(Fraction.of(divisor))).stored);
}

/** Such as "42 more in cost for each unit of co2 saved". */
export function priceBetween(from, to) {
  const [words, divisor] = priceWords();
  return element("strong", {}, briefly(rateBetween(from, to, divisor)), ` ${words}`);
}

function valueTile(criterion, at, choice, other) {
  const value = valueOf(choice, at);
  const parts = [element("span", {}, criterion.title), element("strong", {}, numeral(value))];
  parts[1].style.setProperty("--letters", rounded(value).length);
  if (other) {
    const change = changeIn(at, other, choice);
    const words = change === 0 ? ["same as "] : [signed(change, FEW_DIGITS), " vs "];
    parts.push(element("span", { className: verdictOn(change, criterion) }, ...words, shortNameOf(other)));
  }
  return element("div", { className: "value" }, ...parts);
}

/** What lies between a point and the next of a front with segments. */
function stepAfter(index) {
  if (points[index].joined) return "segment";
  if (index + 1 === points.length) return "";
  return points[index].values.every((value, at) => value === points[index + 1].values[at]) ? "same values" : "gap";
}

/** What it costs to go on from a choice, or what the last step cost. */
function stepSentence(choice) {
  const { index } = choice;
  const [before, after] = beside(index);
  if (criteria.length !== 2 || (before ?? after) === undefined) return [];
  const [from, to] = after === undefined ? [atPoint(before), choice] : [choice, atPoint(after)];
  const [first, second] = criteria.map(({ name }) => name);
  const [paid, gained] = [0, 1].map((at) => signed(changeIn(at, from, to), FEW_DIGITS));
  const step = isEnvelope ? stepAfter(from.index) : undefined;
  if (step === "same values") {
    return [`Design ${designOf(after === undefined ? before : after).number} has the same values here.`];
  }
  const price = priceOf(from.index, to.index);
  if (step === "gap" && after !== undefined) {
    if (points[after].dominated) return [`A gap follows: any better ${second} takes more than `, paid, ` ${first}.`];
    return ["A gap follows: the next plan has ", gained, ` ${second} for `, paid, ` ${first}.`];
  }
  if (price === undefined) return [];
  const lead = choice.share ? `On to point ${after + 1}: ` : after === undefined ? "Last step: " : "Next step: ";
  return [lead, priceBetween(atPoint(from.index), to), " (", gained, ` ${second} for `, paid, ` ${first}).`];
}

/** What a mix is made of, and which of its segment's ends are beaten. */
function mixSentence({ index, share }) {
  const shares = `${percent(1 - share.float)} of point ${index + 1} and ${percent(share.float)} of point ${index + 2}.`;
  const ends = [index, index + 1].filter((end) => points[end].dominated);
  const beaten = (end) => ` Point ${end + 1} is an open end: point ${end === index ? end : end + 2} beats it.`;
  return shares + ends.map(beaten).join("");
}

/** The compromise of the open group as a choice. */
export function compromiseChoice() {
  const { point, mix } = state.group.compromise;
  return mix ? { index: mix[0], share: Fraction.of(mix[1]) } : atPoint(point);
}

function weightsOf({ shares, weights }) {
  if (shares) return shares.map(percent).join(" to ");
  const total = weights?.reduce((sum, weight) => sum + weight, 0);
  return weights?.map((weight) => percent(weight / total)).join(" : ");
}

export function showChoice(choice, other) {
  const { index, share } = choice;
  const point = points[index];
  const { compromise } = state.group;
  const noun = result.isRoute ? "The route" : "The plan";
  byId("chosen").textContent = points.length === 1 ? noun : nameOf(choice) + (share ? "" : ` of ${points.length}`);
  const isCompromise = compromise && inOrder(choice, compromiseChoice()) === 0;
  const badges = [
    isUnproven(choice) ? "not proven" : !share && !result.isSingle && point.class,
    isCompromise ? "compromise" : !share && compromise?.point === index && "near the compromise",
  ];
  const weights = result.isSingle ? undefined : weightsOf(point);
  const best = point.shares ? `Best if ${criteria[0].name} weighs ${weights}.` : `Best for the weights ${weights}.`;
  const traits = badges.filter(Boolean).map((text) => element("span", {}, text));
  byId("traits").replaceChildren(...traits, ...(share ? [mixSentence(choice)] : weights ? [best] : []));
  byId("values").replaceChildren(...criteria.map((criterion, at) => valueTile(criterion, at, choice, other)));
  byId("step").replaceChildren(...stepSentence(choice));
}

export function legsTable(
  legs,
  title = `${result.isRoute ? "Route along" : "Flow on"} ${counted(legs.length, "arc")}`,
) {
  const { titles, isText } = network;
  return { title, titles, isText, items: legs, cellsOf: (leg) => withPlainNumber(rowOf(leg)) };
}

/** The arcs of a proof carry no flow, so that column is left out. */
export function proofTable(legs) {
  const table = legsTable(legs, `The ${counted(legs.length, "arc")} at fault`);
  const withoutFlow = (cells) => cells.filter((_, at) => at !== network.flowColumn);
  const [titles, isText] = [table.titles, table.isText].map(withoutFlow);
  return { ...table, titles, isText, cellsOf: (leg) => withoutFlow(table.cellsOf(leg)) };
}

export function sitesTable(sites) {
  const [open, closed] = [true, false].map((wanted) => sites.filter(({ isOpen }) => isOpen === wanted));
  const columns = [
    ["site", true, ({ node }) => network.names[node]],
    ["state", true, ({ isOpen }) => (isOpen ? "open" : "closed")],
    ["throughput", false, ({ amount, isOpen }) => (isOpen ? amount : null)],
    network.capacities && ["capacity", false, ({ capacity }) => capacity ?? null],
  ];
  const isIdle = open.some(({ amount }) => amount === 0);
  const notes = isIdle ? [network.idleSiteNote] : [];
  const title = `${exact(open.length)} of ${counted(sites.length, "site")} open`;
  return { title, columns, items: [...open, ...closed], notes };
}

export function unmetTable(unmet) {
  const columns = [
    ["node", true, ({ node }) => network.names[node]],
    ["demand", false, ({ demand }) => demand],
    ["unmet", false, ({ amount }) => amount],
  ];
  const title = unmet.length > 0 ? `Unmet demand at ${counted(unmet.length, "node")}` : "All demand is met";
  return { title, columns, items: unmet };
}

export function differenceTable(changes, other) {
  const named = network.flowColumn ?? Math.max(3, network.isText.lastIndexOf(true) + 1);
  const added = result.isRoute ? ["change"] : [shortNameOf(other), "this plan", "change"];
  const cellsOf = ({ slot, before, amount }) => {
    const direction = amount || before;
    const [was, is] = isNegative(direction) ? [before, amount].map(negated) : [before, amount];
    const names = withPlainNumber(rowOf({ slot, amount: direction }).slice(0, named));
    if (result.isRoute) return [...names, is === 0 ? "not used here" : was === 0 ? "only here" : "reversed"];
    return [...names, was, is, { text: signed(minus(is, was)) }];
  };
  return {
    title: `What differs from ${shortNameOf(other)}: ${counted(changes.length, "arc")}`,
    titles: [...network.titles.slice(0, named), ...added],
    isText: [...network.isText.slice(0, named), result.isRoute],
    items: changes,
    cellsOf,
  };
}

export function pointsTable() {
  const { members } = state.group;
  const some = (test) => members.some((index) => test(points[index]));
  const [first, second] = criteria.map(({ name }) => name);
  const price = (index) =>
    priceOf(index) === undefined ? null : { text: briefly(rateBetween(atPoint(index), atPoint(index + 1))) };
  const hasPrices = criteria.length === 2 && members.length > 1;
  const columns = [
    ["point", false, (index) => ({ text: String(index + 1) })],
    ...criteria.map(({ name }, at) => [name, false, (index) => valueOf({ index }, at)]),
    designs.length > 0 && ["design", false, (index) => designOf(index).number],
    hasPrices && ["price of the next step", false, price],
    isEnvelope && ["to the next point", true, stepAfter],
    some((point) => point.class || point.unproven || point.dominated) && ["class", true, classOf],
    some((point) => point.shares || point.weights) && [
      some((point) => point.shares) ? `best when ${first} has this share of the weights` : "best for the weights",
      true,
      (index) => weightsOf(points[index]),
    ],
  ];
  return {
    title: state.kept.length === members.length ? "All points" : "The points within the limits",
    columns,
    items: state.kept,
    current: state.chosen.share ? undefined : state.chosen.index,
    near: state.chosen.index,
    notes: hasPrices ? [`Price: the ${first} given up for each unit of ${second} gained.`] : [],
  };
}
