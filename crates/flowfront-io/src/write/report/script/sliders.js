// For each criterion, a slider with two handles, and two fields for exact limits.

import { byId, clamp, element } from "./dom.js";
import { counted, exact, forField } from "./format.js";
import { criteria } from "./result.js";
import { narrow, on, state } from "./state.js";

const NOTCHES = 200;

/** A round value at a notch; the two ends are the range's own. */
function valueAt(notch, [low, high]) {
  if (notch === 0 || notch === NOTCHES) return notch === 0 ? low : high;
  const value = low + ((high - low) * notch) / NOTCHES;
  const unit = 10 ** Math.floor(Math.log10((high - low) / NOTCHES));
  return +(Math.round(value / unit) * unit).toPrecision(15);
}

/** Sets one end of a criterion's limits, and pushes the other end along if they would cross. */
function setLimit(at, end, value) {
  const [low, high] = state.limits[at];
  const limit = end === 0 ? [value, Math.max(value, high)] : [Math.min(value, low), value];
  narrow(state.limits.map((other, position) => (position === at ? limit : other)));
}

function slider({ name }, at) {
  const inputs = (properties) =>
    ["least", "most"].map((end) => element("input", { ...properties, ariaLabel: `${name}, at ${end}` }));
  const [fields, handles] = [inputs({ type: "number", step: "any" }), inputs({ type: "range", max: NOTCHES })];
  const track = element("div", { className: "track" }, ...handles);
  for (const end of [0, 1]) {
    handles[end].oninput = () => setLimit(at, end, valueAt(+handles[end].value, state.ranges[at]));
    fields[end].onchange = () =>
      setLimit(at, end, fields[end].value === "" ? state.ranges[at][end] : +fields[end].value);
  }
  on("narrow", () => {
    const [low, high] = state.ranges[at];
    state.limits[at].forEach((limit, end) => {
      const share = high > low ? clamp((limit - low) / (high - low), 0, 1) : end;
      const value = limit === state.ranges[at][end] ? forField(limit, [low, high]) : limit;
      Object.assign(fields[end], { value, title: limit });
      Object.assign(handles[end], { value: share * NOTCHES, disabled: low === high, ariaValueText: String(value) });
      track.style.setProperty(end === 0 ? "--low" : "--high", `${share * 100}%`);
    });
    // Where the handles meet at the top, the one that can still move must be within reach.
    handles[0].style.zIndex = handles[0].value > NOTCHES / 2 ? 1 : 0;
  });
  return element("div", { className: "slider" }, element("span", {}, name), fields[0], track, fields[1]);
}

export function showSliders() {
  byId("sliders").append(...criteria.map(slider));
  on("group", () => {
    const digits = clamp(
      Math.max(...state.ranges.flatMap((range) => range.map((end) => String(forField(end, range)).length))) + 2,
      8,
      15,
    );
    byId("sliders").style.setProperty("--field", `calc(${digits}ch + 8px)`);
  });
  byId("reset").onclick = () => narrow(state.ranges);
  on("narrow", () => {
    const [kept, all] = [state.kept.length, counted(state.group.members.length, "point")];
    const isNarrowed = state.limits !== state.ranges;
    const none = state.stops.length > 0 ? "Only plans between two points" : "No point is within these limits";
    byId("kept").textContent =
      kept === 0 || state.stops.length === 0 ? none : isNarrowed ? `${exact(kept)} of ${all}` : `all ${all}`;
    byId("reset").disabled = !isNarrowed;
    byId("narrow").classList.toggle("narrowed", isNarrowed);
  });
}
