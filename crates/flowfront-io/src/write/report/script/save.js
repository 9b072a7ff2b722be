// Hands the chosen plan back, as the CSV that `flowfront show` writes.

import { cellsIn, recordsOf, textColumns, tidyTables } from "./activities.js";
import { element } from "./dom.js";
import { legsOf, rowOf } from "./plans.js";
import { network } from "./result.js";

/** A cell that a spreadsheet will take for text, never for a formula. */
function textCell(text) {
  const isFormula = /^\s*[=+\-@]|^[\t\r]/.test(text) && !/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text);
  const cell = (isFormula ? "'" : "") + text.replaceAll('"', '""');
  return /[,;"\t\n\r]/.test(text) ? `"${cell}"` : cell;
}

/** The titles, which columns are text, and the rows of a choice's flows, of all products and periods. */
function flowsOf(choice) {
  const { arcs } = tidyTables;
  if (!arcs) return [network.titles, network.isText, legsOf(choice).map(rowOf)];
  const plan = recordsOf(arcs, choice);
  return [arcs.titles, textColumns(arcs), plan.map(cellsIn(arcs, plan))];
}

export function savePlan(choice) {
  const [titles, isText, flows] = flowsOf(choice);
  const rows = flows.map((cells) => cells.map((cell, at) => (isText[at] ? textCell(cell ?? "") : cell)));
  const lines = [titles.map(textCell), ...rows].map((cells) => `${cells.join(",")}\n`);
  // Without a byte-order mark, Excel would misread accents.
  const href = URL.createObjectURL(new Blob(["\ufeff", lines.join("")], { type: "text/csv" }));
  const name = choice.share ? `between-${choice.index + 1}-and-${choice.index + 2}` : choice.index + 1;
  element("a", { href, download: `plan-${name}.csv` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
