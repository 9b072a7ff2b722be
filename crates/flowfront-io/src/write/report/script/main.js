// Puts the page together.

import { showAlong } from "./along.js";
import { showBaseline } from "./baseline.js";
import { largestFirst, showCompare } from "./compare.js";
import { chooseStretch, designsTable, showDesign } from "./designs.js";
import { byId, element, hide } from "./dom.js";
import { numeral } from "./format.js";
import { choiceFrom, restoreChoice, showLink } from "./link.js";
import { NetworkMap } from "./map.js";
import { showMarks } from "./marks.js";
import { compromiseChoice, differenceTable, legsTable, pointsTable, proofTable } from "./panel.js";
import { showChoice, sitesTable, unmetTable } from "./panel.js";
import { Parallel } from "./parallel.js";
import { differences, legsOf, sitesOf, unmetOf } from "./plans.js";
import { activities, asked, criteria, designs, network, overview, points, result } from "./result.js";
import { showSave } from "./save.js";
import { Scatter } from "./scatter.js";
import { showScenarios } from "./scenarios.js";
import { hasSegments, inOrder } from "./segments.js";
import { showSliders } from "./sliders.js";
import { atPoint, choose, creep, move, on, openGroup, otherPlan, state } from "./state.js";
import { Steps } from "./steps.js";
import { Table, showSheet } from "./tables.js";
import { showActivities } from "./tidy.js";
import { showTotals } from "./totals.js";

/** Past this many criteria, only the parallel coordinates show them all. */
const MOST_PAIRED = 6;
const STEPS = { ArrowLeft: -1, ArrowRight: 1 };
/** These scroll the page, unless a plot or a row has the focus. */
const FOCUSED_STEPS = {
  ...STEPS,
  ArrowUp: -1,
  ArrowDown: 1,
  PageUp: -25,
  PageDown: 25,
  Home: -Infinity,
  End: Infinity,
};

const newChild = (parent, tag = "div", properties = {}) => parent.appendChild(element(tag, properties));

function showPlots() {
  const plots = byId("plots");
  if (criteria.length === 2) new Steps(new Scatter(newChild(plots), 0, 1, false));
  if (criteria.length <= 2) return;
  new Parallel(newChild(plots));
  const pairs = newChild(plots, "div", { className: "pairs" });
  for (let up = 1; up < Math.min(criteria.length, MOST_PAIRED); up++) {
    for (let across = 0; across < up; across++) new Scatter(newChild(pairs), across, up, true);
  }
}

function showDestinations(opened) {
  const select = byId("destination").querySelector("select");
  const order = new Intl.Collator("en", { numeric: true }).compare;
  const groups = [...result.groups].sort((a, b) => order(a.name, b.name));
  groups.forEach((group) => select.add(new Option(group.name, "", false, group === opened)));
  select.onchange = () => openGroup(groups[select.selectedIndex]);
  byId("destination").hidden = false;
}

function showFront() {
  byId("front").hidden = false;
  showPlots();
  showSliders();
  ["group", "pin"].forEach((event) => on(event, showMarks));
  if (hasSegments) showAlong();
  const pointsView = new Table(byId("points"), (index) => choose(atPoint(index)));
  const designsView = designs.length > 0 ? new Table(byId("designs"), chooseStretch) : undefined;
  for (const event of ["narrow", "choose"]) {
    on(event, () => {
      const { stops, chosen, group } = state;
      pointsView.showColumns(pointsTable());
      designsView?.showColumns(designsTable());
      byId("previous").disabled = inOrder(chosen, stops[0] ?? chosen) <= 0;
      byId("next").disabled = inOrder(chosen, stops.at(-1) ?? chosen) >= 0;
      byId("compromise").hidden = !group.compromise;
    });
  }
  byId("previous").onclick = () => move(-1);
  byId("next").onclick = () => move(1);
  byId("compromise").onclick = () => choose(compromiseChoice());
  addEventListener("keydown", (event) => {
    if (event.altKey || event.ctrlKey || event.metaKey || event.target.matches?.("input, select")) return;
    const steps = (event.target.matches?.("canvas, tr") ? FOCUSED_STEPS : STEPS)[event.key];
    if (steps === undefined) return;
    event.preventDefault();
    if (event.shiftKey && Math.abs(steps) === 1) creep(steps);
    else move(steps);
  });
}

function showPlans(map) {
  const [legsView, differenceView, sitesView, unmetView] = ["legs", "difference", "sites", "unmet"].map(
    (id) => new Table(byId(id)),
  );
  on("choose", () => {
    const [[legs, unmet, sites], other] = [[legsOf, unmetOf, sitesOf].map((of) => of(state.chosen)), otherPlan()];
    const changes = other ? differences(legsOf(other), legs) : [];
    const [open, wasOpen] = [sites, other ? sitesOf(other) : sites].map((all) =>
      all.filter(({ isOpen }) => isOpen).map(({ node }) => node),
    );
    map.show({ legs, changes, unmet, open, wasOpen, other });
    if (sites.length > 0) sitesView.showColumns(sitesTable(sites));
    if (network.demands) unmetView.showColumns(unmetTable(unmet));
    legsView.show(legsTable(legs));
    if (!other) hide("difference");
    else
      differenceView.show(
        differenceTable(result.isRoute ? changes : largestFirst(changes.sort((a, b) => a.slot - b.slot)), other),
      );
  });
}

function showProof() {
  byId("plan").hidden = false;
  byId("chosen").textContent = network.used.length + network.culprits.length > 0 ? "Where it fails" : "The network";
  hide("previous", "next", "compromise", "save");
  const legs = network.used.map((slot) => ({ slot, amount: 1 }));
  new NetworkMap().show({ legs });
  if (legs.length > 0) new Table(byId("legs")).show(proofTable(legs));
}

/** A table that is about one `point` is shown only with that. */
function showDetail({ id, before, point, ...table }) {
  const section = byId(before).insertAdjacentElement("beforebegin", element("section", id && { id }));
  showSheet(section, table);
  if (point !== undefined) on("choose", () => (section.hidden = inOrder(state.chosen, atPoint(point)) !== 0));
}

/** Weights may come from a program, with all the digits of a float. */
function roundFacts() {
  for (const { firstChild: label, lastChild: fact } of byId("facts").children) {
    if (!["Weights", "Shares"].includes(label.textContent)) continue;
    const pieces = fact.textContent.split(/(\d+\.\d{7,})/);
    fact.replaceChildren(...pieces.map((piece, at) => (at % 2 === 1 ? numeral(piece) : piece)));
  }
}

/** An odd card would leave half a row empty, so the last one takes all of it. */
function fillRows() {
  const halves = [...document.querySelectorAll("main > section:not(.wide)")].filter(({ hidden }) => !hidden);
  halves.forEach((section) => section.classList.toggle("lone", halves.length % 2 === 1 && section === halves.at(-1)));
}

function showAnswer() {
  const opensAt = choiceFrom(asked.get("point"))?.index ?? result.opensAt ?? undefined;
  const largest = () => result.groups.reduce((a, b) => (b.members.length > a.members.length ? b : a));
  const group = result.groups.find(({ members }) => members.includes(opensAt)) ?? largest();
  byId("plan").hidden = false;
  if (points.length > 1) showFront();
  else hide("previous", "next", "compromise");
  if (result.groups.length > 1) showDestinations(group);
  on("choose", () => showChoice(state.chosen, otherPlan()));
  if (designs.length > 0) on("choose", () => showDesign(state.chosen.index));
  showCompare();
  showSave();
  if (network) (activities ? showActivities : showPlans)(new NetworkMap());
  else hide("drawing", "save");
  if (network) showTotals();
  if (points.length > 1) on("choose", fillRows);
  openGroup(group, opensAt);
  restoreChoice();
}

if (overview) showScenarios();
if (result.gains) showBaseline();
result.details.forEach(showDetail);
if (points.length > 0) showAnswer();
else if (network) showProof();
roundFacts();
showLink();
// Filling the page may have brought a scroll bar, and with it a new width.
dispatchEvent(new Event("resize"));
