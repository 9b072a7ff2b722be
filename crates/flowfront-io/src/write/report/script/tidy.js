// Shows a plan with activities on the map and in its tables, for the product and the period in view.

import { cellsIn, changedRecords, keptOf, recordsOf, textColumns, tidyTables } from "./activities.js";
import { totalLegs, totalUnmet, totalsOf } from "./activities.js";
import { designOf } from "./designs.js";
import { byId, element } from "./dom.js";
import { filterWords, isFiltered, showFilter } from "./filter.js";
import { counted, minus, signed } from "./format.js";
import { decimal } from "./fraction.js";
import { sitesTable, withPlainNumber } from "./panel.js";
import { sitesOf } from "./plans.js";
import { activities, network } from "./result.js";
import { atPoint, neighbourOf, on, state } from "./state.js";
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

function changesTable(items, neighbour) {
  const { arcs } = tidyTables;
  const [named, namesOf] = [arcs.roles.indexOf("amount"), cellsIn(arcs, [])];
  const cellsOf = (record) => {
    const [was, is] = [record.before, record.amount].map(decimal);
    return [...withPlainNumber(namesOf(record).slice(0, named)), was, is, { text: signed(minus(is, was)) }];
  };
  return {
    title: `What differs from point ${neighbour + 1}: ${counted(itemsOf(arcs, items).size, "arc")}${filterWords()}`,
    titles: [...arcs.titles.slice(0, named), `point ${neighbour + 1}`, "this plan", "change"],
    isText: textColumns(arcs).slice(0, named),
    items,
    cellsOf,
  };
}

/** A view for each table. Those that only such plans have come after the flows. */
function tidyViews() {
  const known = { arcs: byId("legs"), unmet: byId("unmet") };
  const added = (id) => byId("points").insertAdjacentElement("beforebegin", element("section", { id }));
  ["legs", "difference"].forEach((id) => byId(id).classList.add("wide"));
  byId("legs").parentElement.classList.add("tidy");
  return activities.tables.map((table) => [table, new Table(known[table.name] ?? added(table.name))]);
}

export function showActivities(map) {
  const [{ arcs, nodes }, views] = [tidyTables, tidyViews()];
  const [sitesView, differenceView] = ["sites", "difference"].map((id) => new Table(byId(id)));
  const show = () => {
    const [choice, neighbour, kept] = [state.chosen, neighbourOf(state.chosen), {}];
    for (const [table, view] of views) {
      const plan = recordsOf(table, choice);
      view.show(tidyTable(table, plan, (kept[table.name] = keptOf(table, plan))));
    }
    const earlier = neighbour === undefined ? kept.arcs : keptOf(arcs, recordsOf(arcs, atPoint(neighbour)));
    const changed = earlier === kept.arcs ? [] : changedRecords(earlier, kept.arcs);
    if (neighbour === undefined) byId("difference").hidden = true;
    else differenceView.show(changesTable(changed, neighbour));
    if (network.sites.length > 0) {
      const throughputOf = totalsOf(kept.nodes, (row) => nodes.slots[row]);
      const sites = sitesTable(sitesOf(choice, throughputOf));
      sitesView.showColumns({ ...sites, title: sites.title + filterWords(), notes: isFiltered() ? [] : sites.notes });
    }
    const legs = totalLegs(kept.arcs);
    const totals = new Map(legs.map(({ slot, amount }) => [slot, amount]));
    const changes = [...itemsOf(arcs, changed)].map((slot) => ({ slot, amount: totals.get(slot) ?? 0 }));
    const [open, wasOpen] = [choice.index, neighbour ?? choice.index].map((index) => designOf(index)?.sites ?? []);
    map.show({ legs, changes, unmet: totalUnmet(kept.unmet ?? []), open, wasOpen, neighbour });
  };
  showFilter(show);
  on("choose", show);
}
