// Leads from the sentence about the baseline to the plans that it speaks of.

import { byId, element } from "./dom.js";
import { shortened } from "./format.js";
import { Fraction, floatFrom } from "./fraction.js";
import { criteria, floats, points, references, result } from "./result.js";
import { valueOf } from "./segments.js";
import { atPoint, choose, pin } from "./state.js";

/** The plan of the front that has exactly these values, if the page holds one. */
function choiceWith(values) {
  const first = floatFrom(values[0]);
  const mixOn = (index) => {
    const [start, end] = [index, index + 1].map((point) => Fraction.of(points[point].values[0]));
    return { index, share: Fraction.of(values[0]).minus(start).over(end.minus(start)) };
  };
  const passes = (index) => points[index].joined && (floats[0][index] - first) * (floats[0][index + 1] - first) < 0;
  const indices = [...points.keys()];
  const near = [
    ...indices.filter((index) => floats[0][index] === first).map(atPoint),
    ...indices.filter(passes).map(mixOn),
  ];
  return near.find((choice) => values.every((value, at) => value === valueOf(choice, at)));
}

export function showBaseline() {
  const [sentence, baseline] = [byId("baseline").firstChild, references.find(({ reference }) => reference.label)];
  sentence.textContent = shortened(sentence.textContent);
  if (!baseline || points.length < 2) return;
  result.gains.forEach((values, at) => {
    const choice = values[at] !== valueOf(baseline, at) && choiceWith(values);
    const onclick = () => {
      choose(choice);
      pin(baseline);
    };
    if (choice)
      byId("baseline").append(element("button", { type: "button", onclick }, `Show the gain in ${criteria[at].name}`));
  });
}
