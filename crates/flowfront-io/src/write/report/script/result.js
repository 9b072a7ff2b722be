// The result that the page shows.

import { byId } from "./dom.js";
import { floatFrom } from "./fraction.js";

/** What the address asks for. */
export const asked = new URLSearchParams(location.hash.slice(1));

/** What compares the scenarios, if there are several. */
export const overview = JSON.parse(byId("overview")?.textContent ?? "null");
// The page opens with its first scenario in place, and the others wait in templates.
const waiting = document.querySelectorAll("template")[overview?.names.indexOf(asked.get("scenario")) - 1];
if (waiting) byId("result").replaceChildren(waiting.content);

export const result = JSON.parse(byId("data").textContent);
export const { criteria, points, network, designs, stretches, isEnvelope, activities } = result;
/** The plans from elsewhere that a point can be compared with, such as the baseline, as choices. */
export const references = result.references.map((reference) => ({ reference }));
/** For each criterion, every point's value as a float. */
export const floats = criteria.map((_, at) => Float64Array.from(points, (point) => floatFrom(point.values[at])));
stretches.forEach(({ members }, at) => members.forEach((index) => (points[index].stretch = at)));
document.body.dataset.status = result.status;
