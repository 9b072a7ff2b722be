// Pins a plan, and sets the chosen one beside it.

import { paidIn } from "./designs.js";
import { byId, element, hide } from "./dom.js";
import { percent, signed } from "./format.js";
import { floatFrom } from "./fraction.js";
import { nameOf, shortNameOf } from "./marks.js";
import { changeIn, priceBetween, verdictOn } from "./panel.js";
import { criteria, network, points, references, result } from "./result.js";
import { floatOf, inOrder, valueOf } from "./segments.js";
import { on, otherPlan, pin, state } from "./state.js";
import { Table } from "./tables.js";

/** A sentence names this many sites and links, and counts the rest. */
const MOST_IN_A_SENTENCE = 6;

/** Changes, each with its amount `before`, by their size. */
export function largestFirst(changes) {
  const sized = changes.map((change) => [Math.abs(floatFrom(change.amount) - floatFrom(change.before)), change]);
  return sized.sort((a, b) => b[0] - a[0]).map(([, change]) => change);
}

function linkName(slot) {
  const ends = [network.tails, network.heads].map((all) => network.names[all[slot]]).join("→");
  const mode = network.modeNames?.[network.modes[slot]];
  return mode ? `${ends} (${mode})` : ends;
}

/** The names of the sites and links that one plan pays for, and another does not. */
function onlyIn(plan, other) {
  const namesOf = (key, nameOf) => {
    const theirs = new Set(paidIn(other)[key]);
    return (paidIn(plan)[key] ?? []).filter((slot) => !theirs.has(slot)).map(nameOf);
  };
  if (!network || !paidIn(plan) || !paidIn(other)) return [];
  return [...namesOf("sites", (node) => network.names[node]), ...namesOf("links", linkName)];
}

function listed(names) {
  const rest = names.length - MOST_IN_A_SENTENCE;
  return new Intl.ListFormat("en-GB").format(
    rest > 1 ? [...names.slice(0, MOST_IN_A_SENTENCE), `${rest} more`] : names,
  );
}

/** What opens and closes, and with two criteria what the one gain costs. */
function contrast(chosen, pinned, opened, closed) {
  const verdicts = criteria.map((criterion, at) => verdictOn(changeIn(at, pinned, chosen), criterion));
  const parts = [
    criteria.length === 2 && verdicts.join() === "worse,better" && priceBetween(pinned, chosen),
    criteria.length > 1 && verdicts.includes("better") && !verdicts.includes("worse") && "no worse in any criterion",
    opened.length > 0 && `opens ${listed(opened)}`,
    closed.length > 0 && `closes ${listed(closed)}`,
  ].filter(Boolean);
  const joined = parts.flatMap((part, at) => [part, at + 1 < parts.length ? "; " : "."]);
  return parts.length > 0 ? [`Against ${shortNameOf(pinned)}: `, ...joined] : [];
}

function comparisonTable(chosen, pinned, opened, closed) {
  const values = criteria.map((criterion, at) => {
    const change = changeIn(at, pinned, chosen);
    const share = floatFrom(change) / Math.abs(floatOf(pinned, at));
    const judged = (part) => ({ text: element("span", { className: verdictOn(change, criterion) }, part) });
    const relative = (share > 0 && share < Infinity ? "+" : "") + percent(share);
    return [criterion.name, valueOf(pinned, at), valueOf(chosen, at), judged(signed(change)), judged(relative)];
  });
  const row = (name, ...words) => [name, ...words.map((text) => ({ text })), null];
  return {
    title: `This plan against ${shortNameOf(pinned)}`,
    titles: ["", shortNameOf(pinned), "this plan", "change", "in percent"],
    isText: [true],
    items: [
      ...values,
      ...opened.map((name) => row(name, "closed", "open", "opens")),
      ...closed.map((name) => row(name, "open", "closed", "closes")),
    ],
    cellsOf: (cells) => cells,
  };
}

export function showCompare() {
  const [select, view] = [byId("against"), new Table(byId("comparison"))];
  let [lastPinned, offered] = [];
  const offer = () => {
    if (state.pinned && !state.pinned.reference) lastPinned = state.pinned;
    const first = [undefined, points.length > 1 ? "its neighbour" : "nothing"];
    const own = lastPinned ? [[lastPinned, `pinned: ${nameOf(lastPinned).toLowerCase()}`]] : [];
    offered = [first, ...own, ...references.map((plan) => [plan, plan.reference.name])];
    select.replaceChildren(...offered.map(([plan, name]) => new Option(name, name, false, plan === state.pinned)));
  };
  offer();
  on("pin", offer);
  select.onchange = () => pin(offered[select.selectedIndex][0]);
  const isPinned = () => Boolean(state.pinned && !state.pinned.reference && inOrder(state.pinned, state.chosen) === 0);
  byId("pin").onclick = () => pin(isPinned() ? undefined : state.chosen);
  on("choose", () => {
    const { chosen, pinned } = state;
    byId("pin").textContent = isPinned() ? "Unpin" : "Pin this plan";
    byId("changes").parentElement.hidden = result.isRoute || !otherPlan();
    const [opened, closed] = pinned ? [onlyIn(chosen, pinned), onlyIn(pinned, chosen)] : [];
    const hint = "Pinned. Choose another plan to see what differs.";
    byId("contrast").replaceChildren(...(isPinned() ? [hint] : pinned ? contrast(chosen, pinned, opened, closed) : []));
    if (pinned) view.show(comparisonTable(chosen, pinned, opened, closed));
    else hide("comparison");
  });
  byId("pin").hidden = points.length < 2;
  byId("compare").hidden = points.length < 2 && references.length === 0;
}
