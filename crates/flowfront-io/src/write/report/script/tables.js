// A table that shows a page of rows at a time, so that its length costs nothing.

import { clamp, element } from "./dom.js";
import { exact, numeral, shortened } from "./format.js";

const [ON_SCREEN, IN_PRINT] = [12, 200];
const LONG_TEXT = 40;

export class Table {
  /** With `onPick`, rows can be chosen by mouse or keyboard; it takes the row's item. */
  constructor(section, onPick) {
    Object.assign(this, { section, onPick, pageSize: ON_SCREEN, start: 0 });
    const turn = (label, sign, pages) =>
      element(
        "button",
        { type: "button", ariaLabel: label, onclick: () => this.turnTo(this.start + pages * this.pageSize) },
        sign,
      );
    this.buttons = [turn("Earlier rows", "‹", -1), turn("Later rows", "›", 1)];
    [this.heading, this.table] = [element("h2"), element("table")];
    [this.position, this.note] = [element("span", { className: "note" }), element("p", { className: "note" })];
    this.pager = element("span", { className: "actions" }, this.position, ...this.buttons);
    const bar = element("div", { className: "bar" }, this.heading, this.pager);
    section.append(bar, element("div", { className: "scroll" }, this.table), this.note);
    for (const [event, pageSize] of [
      ["beforeprint", IN_PRINT],
      ["afterprint", ON_SCREEN],
    ]) {
      addEventListener(event, () => this.content && Object.assign(this, { pageSize }).show(this.content));
    }
  }

  /** Shows `columns`, each a title, whether it is text, and a function that gives an item's cell; or false. */
  showColumns({ columns, ...content }) {
    const shown = columns.filter(Boolean);
    const [titles, isText] = [0, 1].map((part) => shown.map((column) => column[part]));
    this.show({ ...content, titles, isText, cellsOf: (item) => shown.map(([, , cellOf]) => cellOf(item)) });
  }

  /** `cellsOf` gives an item's cells. The page with the item `current`, or else `near`, is opened. An item `total` stands below every page. */
  show(content) {
    const { title, items, current, near = current, notes = [] } = (this.content = content);
    this.section.hidden = false;
    this.heading.textContent = title;
    this.note.textContent = notes.join(" ");
    this.turnTo(near === undefined ? 0 : items.indexOf(near));
  }

  turnTo(position) {
    const { titles, isText, items } = this.content;
    this.start = Math.floor(clamp(position, 0, Math.max(items.length - 1, 0)) / this.pageSize) * this.pageSize;
    const page = items.slice(this.start, this.start + this.pageSize);
    const end = this.start + page.length;
    const heads = titles.map((title, at) =>
      element("th", { scope: "col", className: isText[at] ? "text" : "" }, title),
    );
    const hadFocus = this.table.contains(document.activeElement);
    const rows = element("tbody", {}, ...page.map((item) => this.row(item)));
    this.table.replaceChildren(element("thead", {}, element("tr", {}, ...heads)), rows);
    if (this.content.total) this.table.append(element("tfoot", {}, this.row(this.content.total)));
    this.table.hidden = items.length === 0;
    this.pager.hidden = items.length <= this.pageSize;
    this.position.textContent = `${exact(this.start + 1)}–${exact(end)} of ${exact(items.length)}`;
    [this.buttons[0].disabled, this.buttons[1].disabled] = [this.start === 0, end === items.length];
    if (hadFocus)
      (
        this.table.querySelector("[aria-current=true]") ??
        rows.rows[page.indexOf(this.content.near)] ??
        rows.rows[0]
      )?.focus();
  }

  /** A cell is a value, an element, null, or `{text}` for a number that is spelt already, as text or an element. */
  row(item) {
    const { isText, cellsOf, current } = this.content;
    const cells = cellsOf(item).map((cell, at) => {
      if (!isText[at]) return element("td", {}, cell === null ? "" : (cell.text ?? numeral(cell)));
      const text = cell?.length > LONG_TEXT ? element("div", { className: "long" }, cell) : (cell ?? "");
      return element("td", { className: "text" }, text);
    });
    const pick = () => this.onPick(item);
    const onkeydown = (event) => event.key === "Enter" && pick();
    return element(
      "tr",
      this.onPick ? { tabIndex: 0, ariaCurrent: item === current, onclick: pick, onkeydown } : {},
      ...cells,
    );
  }
}

/** Shows a table that came ready in the page's data. */
export function showSheet(section, { rows, notes, ...table }) {
  new Table(section).show({ ...table, notes: notes.map(shortened), items: rows, cellsOf: (row) => row });
}
