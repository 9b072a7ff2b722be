// The result that the page shows.

import { byId } from "./dom.js";
import { decimal } from "./fraction.js";

export const result = JSON.parse(byId("data").textContent);
export const { criteria, points, network, designs, stretches, isEnvelope, activities } = result;
/** For each criterion, every point's value as a float. */
export const floats = criteria.map((_, at) => Float64Array.from(points, (point) => +decimal(point.values[at])));
stretches.forEach(({ members }, at) => members.forEach((index) => (points[index].stretch = at)));
