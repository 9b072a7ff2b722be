// The product and the period that the map and the plan's tables are narrowed to.

import { byId } from "./dom.js";
import { activities } from "./result.js";

/** Indices of the names in `activities`; undefined is all. */
const filter = { product: undefined, period: undefined };

export const isFiltered = () => (filter.product ?? filter.period) !== undefined;

/** Whether the filter keeps an amount of this product and period. A run has no product, and stays. */
export const isKept = (product, period) =>
  (product === null || product === (filter.product ?? product)) && period === (filter.period ?? period);

/** Such as " · flour · period 3"; empty if nothing is filtered. */
export function filterWords(hasProduct = true) {
  const product = hasProduct ? activities.products[filter.product] : undefined;
  const period = filter.period === undefined ? undefined : `period ${activities.periods[filter.period]}`;
  return ["", product, period].filter((part) => part !== undefined).join(" · ");
}

export function showFilter(onChange) {
  const { products, periods } = activities;
  const [select, slider, output] = ["select", "input", "output"].map((tag) => byId("filter").querySelector(tag));
  [byId("product").hidden, byId("period").hidden] = [products.length < 2, periods.length < 2];
  byId("filter").hidden = products.length < 2 && periods.length < 2;
  ["All products", ...products].forEach((name) => select.add(new Option(name, name)));
  Object.assign(slider, { max: periods.length, value: 0 });
  const read = () => {
    [filter.product, filter.period] = [select.selectedIndex, +slider.value].map((at) => (at > 0 ? at - 1 : undefined));
    output.value = output.title = slider.ariaValueText = periods[filter.period] ?? "All periods";
  };
  read();
  select.onchange = slider.oninput = () => {
    read();
    onChange();
  };
}
