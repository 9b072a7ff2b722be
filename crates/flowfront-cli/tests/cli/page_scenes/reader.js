// What a reader does to the page, for the scenes in page.rs. Each reports what it saw through `see`.

const seen = { errors: [] };
addEventListener("error", (event) => seen.errors.push(event.message));
addEventListener("securitypolicyviolation", (event) => seen.errors.push(`tried to load ${event.blockedURI}`));

const find = (selector) => document.querySelector(selector);
const all = (selector) => [...document.querySelectorAll(selector)];

function clickPlot(across, down) {
  const canvas = find("#plots canvas");
  const { left, top, width, height } = canvas.getBoundingClientRect();
  canvas.dispatchEvent(new MouseEvent("click", { clientX: left + across * width, clientY: top + down * height }));
}

function set(selector, value) {
  const input = Object.assign(find(selector), { value });
  for (const type of ["input", "change"]) input.dispatchEvent(new Event(type));
}

/** The text of the file that "Save plan" would download. */
function savedPlan() {
  HTMLAnchorElement.prototype.click = () => {};
  window.Blob = function (parts) {
    this.parts = parts;
  };
  let saved;
  URL.createObjectURL = ({ parts }) => (saved = parts.join(""));
  find("#save").click();
  return saved;
}

/** How many pixels of each column of a canvas have a strong, solid colour. */
function colouredByColumn(selector) {
  const { width, height } = find(selector);
  const { data } = find(selector).getContext("2d").getImageData(0, 0, width, height);
  const counts = new Array(width).fill(0);
  for (let at = 0; at < data.length; at += 4) {
    counts[(at / 4) % width] += data[at + 3] > 200 && Math.abs(data[at] - data[at + 2]) > 80;
  }
  return counts.map((count) => count / height);
}

const colouredShare = (selector) =>
  colouredByColumn(selector).reduce((sum, share, _, all) => sum + share / all.length, 0);

/** How many coloured spans a canvas has from left to right, with a twentieth of its width blank between them. */
function colouredSpans(selector) {
  const columns = colouredByColumn(selector);
  const coloured = [...columns.keys()].filter((x) => columns[x] > 0);
  return coloured.filter((x, at) => at === 0 || x - coloured[at - 1] > columns.length / 20).length;
}

/** The colour of a canvas at shares of its width and height. */
function colourAt(selector, across, down) {
  const canvas = find(selector);
  const { data } = canvas.getContext("2d").getImageData(across * canvas.width, down * canvas.height, 1, 1);
  return [...data.slice(0, 3)];
}

/** The end of the link that "Copy link" gives. */
function link() {
  navigator.clipboard.writeText = async (text) => (link.copied = text);
  find("#link").click();
  return new URL(link.copied).hash;
}

window.reader = {
  colourAt,
  link,
  find,
  all,
  clickPlot,
  set,
  savedPlan,
  colouredShare,
  colouredSpans,
  texts: (selector) => all(selector).map((node) => node.textContent),
  text: (selector) => find(selector).innerText,
  rows: (section) => all(`${section} tbody tr`).map((row) => [...row.cells].map((cell) => cell.textContent).join("|")),
  press: (key, shiftKey = false) =>
    find("#plots canvas").dispatchEvent(new KeyboardEvent("keydown", { key, shiftKey, bubbles: true })),
  see: (name, value) => (seen[name] = value),
  leave: () => document.body.replaceChildren(`seen:${encodeURIComponent(JSON.stringify(seen))}:seen`),
};
