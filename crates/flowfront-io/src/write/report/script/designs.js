// Designs in words and colours. A stretch is a run of points with one design.

import { byId, element } from "./dom.js";
import { colours } from "./figure.js";
import { counted, rough, shortened } from "./format.js";
import { criteria, designs, points, result, stretches } from "./result.js";
import { atPoint, choose, rangeOf, state } from "./state.js";

export const stretchOf = (index) => stretches[points[index].stretch];
export const designOf = (index) => designs[stretchOf(index)?.design];
/** The `sites` and the `links` that a choice pays for, if the result has designs. */
export const paidIn = ({ index, reference }) => (reference ? reference.design : designOf(index));
export const colourAt = (index) => designOf(index)?.colour ?? colours.accent;

/** Such as "from 41,200 to 47,900". */
function rangeWords({ members, ranges }, at) {
  if (ranges) return shortened(ranges[at]);
  const [low, high] = rangeOf(members.map(atPoint), at).map((value) => rough(value));
  return low === high ? `at ${low}` : `from ${low} to ${high}`;
}

function badge({ number, colour }) {
  const node = element("span", { className: "design" }, number);
  node.style.background = colour;
  return node;
}

export function showDesign(index) {
  const [stretch, design] = [stretchOf(index), designOf(index)];
  const name = element("strong", {}, design.name);
  if (result.isSingle) return byId("design").replaceChildren("Design: ", name, ".");
  const best = document.body.dataset.status === "complete" ? "best" : "best found";
  const range = stretch.ranges
    ? `${best} for ${criteria[0].name} ${rangeWords(stretch, 0)}`
    : counted(stretch.members.length, "point");
  const earlier = designs[stretches[points[index].stretch - 1]?.design];
  byId("design").replaceChildren(
    badge(design),
    name,
    `: ${range}${stretch.doubt ? ` (${stretch.doubt})` : ""}.`,
    stretch.change ? element("small", {}, `After design ${earlier.number}: ${stretch.change}.`) : "",
  );
}

/** Chooses the first plan of a stretch that is within the limits. */
export function chooseStretch(stretch) {
  choose(state.stops.find(({ index }) => stretchOf(index) === stretch));
}

export function designsTable() {
  const kept = [...new Set(state.stops.map(({ index }) => stretchOf(index)))];
  const columns = [
    ["design", true, ({ design }) => badge(designs[design])],
    ["open", true, ({ design }) => designs[design].name],
    ...criteria.map(({ name }, at) => [name, true, (stretch) => rangeWords(stretch, at)]),
    stretches.some(({ change }) => change) && ["change from the design before", true, ({ change }) => change],
    stretches.some(({ doubt }) => doubt) && ["proof", true, ({ doubt }) => doubt ?? "proven"],
  ];
  const title = kept.length < stretches.length ? "The designs within the limits" : counted(designs.length, "design");
  return { title, columns, items: kept, current: stretchOf(state.chosen.index) };
}
