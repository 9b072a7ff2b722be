// Shows a plan with activities on the map and in its tables, for the product and the period in view.

import { cellsIn, changedRecords, keptOf, recordsOf, textColumns, tidyTables } from "./activities.js";
import { totalLegs, totalUnmet, totalsOf } from "./activities.js";
import { largestFirst } from "./compare.js";
import { paidIn } from "./designs.js";
import { byId, element } from "./dom.js";
import { filterWords, isFiltered, showFilter } from "./filter.js";
import { counted, signed } from "./format.js";
import { minus } from "./fraction.js";
import { shortNameOf } from "./marks.js";
import { sitesTable, withPlainNumber } from "./panel.js";
import { sitesWith } from "./plans.js";
import { activities, network } from "./result.js";
import { on, otherPlan, state } from "./state.js";
import { Table } from "./tables.js";

const itemsOf = (table, records) => new Set(records.map(({ row }) => table.slots[row]));

function tidyTable(table, plan, items) {
  const [[lead, noun, empty], cellsOf] = [table.words, cellsIn(table, plan)];
  const heading = items.length > 0 ? `${lead} ${counted(itemsOf(table, items).size, noun)}` : empty.replace(/\.$/, "");
  return {
    title: heading + filterWords(table.roles.includes("product")),
    titles: table.titles,
    isText: textColumns(table),
    items,
    cellsOf: table.roles[0] === "number" ? (record) => withPlainNumber(cellsOf(record)) : cellsOf,
    notes: items.length > 0 ? table.notes : [],
  };
}

function changesTable(table, items, other) {
  const named = table.roles.findIndex((role) => role === "demand" || role === "amount");
  const namesOf = cellsIn(table, []);
  const cellsOf = (record) => {
    const [names, { before, amount }] = [namesOf(record).slice(0, named), record];
    return [
      ...(table.roles[0] === "number" ? withPlainNumber(names) : names),
      before,
      amount,
      { text: signed(minus(amount, before)) },
    ];
  };
  const [lead, noun] = table.words;
  const count = counted(itemsOf(table, items).size, noun);
  const what = table.name === "arcs" ? count : `${lead.toLowerCase()} ${count}`;
  return {
    title: `What differs from ${shortNameOf(other)}: ${what}${filterWords(table.roles.includes("product"))}`,
    titles: [...table.titles.slice(0, named), shortNameOf(other), "this plan", "change"],
    isText: textColumns(table).slice(0, named),
    items: largestFirst(items),
    cellsOf,
  };
}

/** For each table, a view of it and one of what differs. Those that only such plans have come after the flows. */
function tidyViews() {
  const known = { arcs: byId("legs"), unmet: byId("unmet") };
  const added = (id) => byId("points").insertAdjacentElement("beforebegin", element("section", { id }));
  ["legs", "difference"].forEach((id) => byId(id).classList.add("wide"));
  return activities.tables.map((table) => [
    table,
    new Table(known[table.name] ?? added(table.name)),
    new Table(table.name === "arcs" ? byId("difference") : added(`${table.name}-difference`)),
  ]);
}

export function showActivities(map) {
  const [{ arcs, nodes }, views, sitesView] = [tidyTables, tidyViews(), new Table(byId("sites"))];
  const show = () => {
    const [choice, other, kept, earlier, changed] = [state.chosen, otherPlan(), {}, {}, {}];
    for (const [table, view, differenceView] of views) {
      const [{ name }, plan] = [table, recordsOf(choice)[table.name]];
      view.show(tidyTable(table, plan, (kept[name] = keptOf(table, plan))));
      // From one point to the next, the flows say enough.
      const isCompared = other && (table === arcs || state.pinned);
      earlier[name] = isCompared ? keptOf(table, recordsOf(other)[name]) : [];
      changed[name] = isCompared ? changedRecords(earlier[name], kept[name]) : [];
      if (table === arcs ? other : changed[name].length > 0)
        differenceView.show(changesTable(table, changed[name], other));
      else differenceView.section.hidden = true;
    }
    if (network.sites.length > 0) {
      const throughputOf = totalsOf(kept.nodes, (row) => nodes.slots[row]);
      const sites = sitesTable(sitesWith(choice, throughputOf));
      sitesView.showColumns({ ...sites, title: sites.title + filterWords(), notes: isFiltered() ? [] : sites.notes });
    }
    const [legs, earlierLegs] = [kept.arcs, earlier.arcs].map(totalLegs);
    const [now, before] = [legs, earlierLegs].map((all) => new Map(all.map(({ slot, amount }) => [slot, amount])));
    const changeOn = (slot) => ({ slot, before: before.get(slot) ?? 0, amount: now.get(slot) ?? 0 });
    const changes = [...itemsOf(arcs, changed.arcs)].map(changeOn);
    const [open, wasOpen] = [choice, other ?? choice].map((plan) => paidIn(plan)?.sites ?? []);
    map.show({ legs, changes, unmet: totalUnmet(kept.unmet ?? []), open, wasOpen, other });
  };
  showFilter(show);
  on("choose", show);
}
