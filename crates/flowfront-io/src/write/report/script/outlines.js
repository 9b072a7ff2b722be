// Coasts and borders behind the map.

import { byId } from "./dom.js";
import { network } from "./result.js";

const [SEA, COAST, FRONTIER] = ["#e4eef6", "#b4c9da", "#d3c8b8"];
export const outlines = JSON.parse(byId("outlines").textContent)[network?.outlines];
const [land, borders] = [outlines?.land, outlines?.borders].map((path) => new Path2D(path));

export function drawOutlines(context, { width, height, centre, scale }) {
  context.save();
  Object.assign(context, { fillStyle: SEA }).fillRect(0, 0, width, height);
  context.translate(width / 2 - centre[0] * scale, height / 2 - centre[1] * scale);
  context.scale(scale * outlines.step, scale * outlines.step);
  Object.assign(context, { fillStyle: "#fff", lineWidth: 0.7 / scale / outlines.step, lineJoin: "round" });
  context.fill(land, "evenodd");
  Object.assign(context, { strokeStyle: COAST }).stroke(land);
  Object.assign(context, { strokeStyle: FRONTIER }).stroke(borders);
  context.restore();
}
