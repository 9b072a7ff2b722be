// The tables that compare the scenarios, and the links that open each. A link loads the page anew.

import { byId, element } from "./dom.js";
import { asked, overview, result } from "./result.js";
import { showSheet } from "./tables.js";

export function showScenarios() {
  const { names, table, sites } = overview;
  const linkTo = (name) => element("a", { href: `#scenario=${encodeURIComponent(name)}` }, name);
  showSheet(byId("scenario-table"), { ...table, rows: table.rows.map(([name, ...cells]) => [linkTo(name), ...cells]) });
  if (sites) {
    const marked = (state) => state && element("span", { className: `state ${state}` }, state);
    showSheet(byId("scenario-sites"), {
      ...sites,
      rows: sites.rows.map(([name, ...states]) => [name, ...states.map(marked)]),
    });
  } else if (!byId("scenario-sites").querySelector("li")) byId("scenario-sites").hidden = true;
  const links = names.map(linkTo);
  byId("scenario-links").append(...links);
  const current = Object.assign(links[names.indexOf(result.scenario)], { ariaCurrent: "page" });
  // The link that was followed keeps the focus, as if the page had stayed.
  if (asked.size === 1 && asked.has("scenario")) current.focus();
}
