// Keeps what the reader has chosen in the address, so that a link brings it back. What makes no sense there is ignored.

import { byId } from "./dom.js";
import { Fraction, NOTHING, WHOLE } from "./fraction.js";
import { asked, criteria, points, references, result } from "./result.js";
import { choose, narrow, on, pin, state } from "./state.js";

/** Browsers refuse an address that changes too often, so it waits this many milliseconds for a pause. */
const PAUSE = 250;
const CONTROLS = {
  product: "#product select",
  period: "#period input",
  by: "#by",
  changes: "#changes",
  digits: "#digits",
};
const controls = () => Object.entries(CONTROLS).map(([key, selector]) => [key, document.querySelector(selector)]);

/** Such as "3", or "3~1/4" for the mix at a quarter of the way from point 3 to the next. */
const spelling = ({ index, share, reference }) => reference?.key ?? `${index + 1}${share ? `~${share.stored}` : ""}`;

export function choiceFrom(text) {
  const [, number, digits] = text?.match(/^(\d+)(?:~(0\.\d+|\d+\/[1-9]\d*))?$/) ?? [];
  const [index, share] = [number - 1, digits && Fraction.of(digits)];
  if (!points[index]) return undefined;
  return points[index].joined && share?.compare(NOTHING) > 0 && share.compare(WHOLE) < 0 ? { index, share } : { index };
}

/** A control's setting; empty if that is the one that it starts with. */
function settingOf(control) {
  if (control.type === "checkbox") return control.checked ? "1" : "";
  return (control.selectedIndex ?? +control.value) > 0 ? control.value : "";
}

function address() {
  const { chosen, pinned, limits, ranges } = state;
  const parts = [
    ["scenario", result.scenario],
    ["point", chosen && spelling(chosen)],
    ["against", pinned ? spelling(pinned) : references.length > 0 && "neighbour"],
    ["limits", limits !== ranges && limits.flat().join("_")],
    ...controls().map(([key, control]) => [key, settingOf(control)]),
  ];
  return `#${parts
    .filter(([, value]) => value)
    .map(([key, value]) => `${key}=${encodeURIComponent(value)}`)
    .join("&")}`;
}

export function restoreChoice() {
  const ends = asked.get("limits")?.split("_").map(Number) ?? [];
  const limits = criteria.map((_, at) => ends.slice(2 * at, 2 * at + 2));
  choose(choiceFrom(asked.get("point")));
  if (limits.every(([low, high]) => low <= high && Number.isFinite(high - low))) narrow(limits);
  const against = asked.get("against") ?? references.find(({ reference }) => reference.isDefault)?.reference.key;
  const other = references.find(({ reference }) => reference.key === against) ?? choiceFrom(against);
  if (other) pin(other);
  for (const [key, control] of controls().filter(([key]) => asked.has(key))) {
    if (control.type === "checkbox") control.checked = true;
    else if (control.options)
      control.selectedIndex = Math.max(
        [...control.options].findIndex(({ value }) => value === asked.get(key)),
        0,
      );
    else control.value = +asked.get(key) || 0;
    control.dispatchEvent(new Event(control.type === "range" ? "input" : "change"));
  }
}

export function showLink() {
  const [button, label] = [byId("link"), byId("link").textContent];
  let timer;
  const write = () => {
    // A page that is shown inside another may have no address to change.
    if (location.protocol !== "about:") history.replaceState(null, "", address());
  };
  const later = () => {
    clearTimeout(timer);
    timer = setTimeout(write, PAUSE);
    button.textContent = label;
  };
  ["narrow", "choose"].forEach((event) => on(event, later));
  controls().forEach(([, control]) => control.addEventListener("change", later));
  button.onclick = async () => {
    write();
    const isCopied = await navigator.clipboard?.writeText(location.href).then(
      () => true,
      () => false,
    );
    button.textContent = isCopied ? "Copied" : "Copy it from the address bar";
  };
  addEventListener("hashchange", () => {
    clearTimeout(timer);
    location.reload();
  });
}
