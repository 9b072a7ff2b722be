// Builds elements. Users' text only ever becomes a text node, never markup.

export const byId = (id) => document.getElementById(id);

export function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

export const hide = (...ids) => ids.forEach((id) => (byId(id).hidden = true));

/** `work` on an object, done once for as long as that lives. */
export function remembered(work) {
  const results = new WeakMap();
  return (object) => results.get(object) ?? results.set(object, work(object)).get(object);
}

export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

/** The item with the least `cost`, or undefined if there is none. */
export function cheapest(items, cost) {
  let best,
    least = Infinity;
  for (const item of items) {
    const its = cost(item);
    if (its < least) [best, least] = [item, its];
  }
  return best;
}

/** At most `most` of the items, evenly spread. */
export function thinned(items, most) {
  const stride = Math.ceil(items.length / most);
  return stride > 1 ? items.filter((_, at) => at % stride === 0) : items;
}
