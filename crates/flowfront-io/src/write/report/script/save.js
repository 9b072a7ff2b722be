// Hands the chosen plan back, as the CSV that `flowfront show` writes.

import { cellsIn, recordsOf, textColumns } from "./activities.js";
import { byId, element } from "./dom.js";
import { decimal } from "./fraction.js";
import { legsOf, rowOf } from "./plans.js";
import { activities, network } from "./result.js";
import { state } from "./state.js";

/** A cell that a spreadsheet will take for text, never for a formula. */
function textCell(text) {
  const isFormula = /^\s*[=+\-@]|^[\t\r]/.test(text) && !/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text);
  const cell = (isFormula ? "'" : "") + text.replaceAll('"', '""');
  return /[,;"\t\n\r]/.test(text) ? `"${cell}"` : cell;
}

/** The titles, which columns are text, and the rows of one table of a choice, of all products and periods. */
function tableOf(choice, table) {
  if (!table) return [network.titles, network.isText, legsOf(choice).map(rowOf)];
  const plan = recordsOf(choice)[table.name];
  return [table.titles, textColumns(table), plan.map(cellsIn(table, plan))];
}

/** The same for all of its tables as one, in which `activity` says what each `amount` is. */
function wholePlan(choice) {
  const columns = new Map([["activity", true]]);
  const records = activities.tables.flatMap((table) => {
    const [titles, isText, rows] = tableOf(choice, table);
    const amountAt = table.roles.indexOf("amount");
    const named = [...titles.keys()].filter((at) => at < amountAt && !["demand", "met"].includes(table.roles[at]));
    // A user's label may have the title of another column.
    const isTaken = (at) =>
      table.roles[at] === "input" && /^(activity|amount|node|recipe|name|product|period|origin)$/.test(titles[at]);
    const keys = named.map((at) => (isTaken(at) ? `arc ${titles[at]}` : titles[at]));
    keys.forEach((key, position) => columns.set(key, isText[named[position]] || columns.get(key)));
    const cellsOf = (row) => keys.map((key, position) => [key, row[named[position]]]);
    return rows.map((row) => new Map([["activity", titles[amountAt]], ["amount", row[amountAt]], ...cellsOf(row)]));
  });
  const titles = [...columns.keys(), "amount"];
  return [titles, [...columns.values()], records.map((record) => titles.map((title) => record.get(title)))];
}

function download(name, [titles, isText, items]) {
  const rows = items.map((cells) => cells.map((cell, at) => (isText[at] ? textCell(cell ?? "") : decimal(cell))));
  const lines = [titles.map(textCell), ...rows].map((cells) => `${cells.join(",")}\n`);
  // Without a byte-order mark, Excel would misread accents.
  const href = URL.createObjectURL(new Blob(["\ufeff", lines.join("")], { type: "text/csv" }));
  element("a", { href, download: `${name}.csv` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function showSave() {
  const [select, tables] = [byId("saved"), activities?.tables ?? []];
  const titles = tables.map(({ titles, roles }) => titles[roles.indexOf("amount")]);
  ["all activities", ...titles.map((title) => `${title} only`)].forEach((name) => select.add(new Option(name)));
  select.hidden = tables.length < 2;
  byId("save").onclick = () => {
    const { chosen } = state;
    const name = `plan-${chosen.share ? `between-${chosen.index + 1}-and-${chosen.index + 2}` : chosen.index + 1}`;
    const at = select.selectedIndex - 1;
    if (select.hidden) download(name, tableOf(chosen, tables[0]));
    else if (at < 0) download(name, wholePlan(chosen));
    else download(`${name}-${titles[at]}`, tableOf(chosen, tables[at]));
  };
}
