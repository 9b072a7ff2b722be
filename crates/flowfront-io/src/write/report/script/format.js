// Numbers for people. A value is a number, or a string where a float would lose digits: a decimal or a fraction.

import { byId, clamp, element } from "./dom.js";
import { Fraction, decimal, isNegative } from "./fraction.js";

export const [USUAL_DIGITS, FEW_DIGITS] = [6, 4];
const formatter = (options) => new Intl.NumberFormat("en", options).format;
const toDigits = [];
const withMinus = (text) => text.replace(/^-/, "−");
const digitsOf = (value) => String(String(value).includes("e") ? Fraction.of(value).value : decimal(value));

/** Every digit, or 17 if they never end. */
export const exact = (value) =>
  withMinus(digitsOf(value).replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ",")));

/** The whole part in full, and so many significant digits. */
export function rough(value, digits = FEW_DIGITS) {
  const text = digitsOf(value);
  // The reliability of a long route can be too small for a float.
  const [, sign, zeros, rest] = text.match(/^(-?)0\.(0{6,})(\d+)/) ?? [];
  if (zeros) return `${withMinus(sign)}${+(+`${rest[0]}.${rest.slice(1)}`).toPrecision(digits)}e−${zeros.length + 1}`;
  // What a probability or a percentage lacks of the whole must not be rounded away.
  const nines = text.match(/^(0|99)\.9{3,}/)?.[0].match(/9/g).length ?? 0;
  const maximumSignificantDigits = clamp(nines + 2, digits, 21);
  const options = { maximumSignificantDigits, maximumFractionDigits: 0, roundingPriority: "morePrecision" };
  return withMinus((toDigits[maximumSignificantDigits] ??= formatter(options))(text));
}

/** Rounded after a ≈, if that is shorter. */
export function rounded(value, digits = USUAL_DIGITS) {
  const [short, full] = [`≈${rough(value, digits)}`, exact(value)];
  return short.length < full.length ? short : full;
}

/** A value as text, or if it is rounded, as an element that keeps every digit at hand. */
export function numeral(value, { digits, before = "" } = {}) {
  const short = rounded(value, digits);
  if (!short.startsWith("≈")) return before + short;
  const title = before + (String(value).includes("/") ? `${withMinus(value)} ≈ ${exact(value)}` : exact(value));
  const node = element("span", { className: "rounded", title });
  node.dataset.short = `≈${before}${short.slice(1)}`;
  return spelt(node);
}

const spelt = (node) => Object.assign(node, { textContent: byId("digits").checked ? node.title : node.dataset.short });
byId("digits").onchange = () => document.querySelectorAll(".rounded").forEach(spelt);

export const signed = (change, digits) =>
  numeral(change, { digits, before: change === 0 || isNegative(change) ? "" : "+" });
export const briefly = (value) => numeral(value, { digits: FEW_DIGITS });

/** A sentence of numbers, in which those after a ≈ keep six digits and their whole part. */
export const shortened = (words) =>
  words.replace(/(?<=≈-?)[\d,]+\.\d+(?![\de])/g, (number) => rough(number.replaceAll(",", ""), USUAL_DIGITS));

/** A float for an input field, with the digits that tell it from others in its range. */
export function forField(value, [low, high]) {
  const size = Math.log10(Math.abs(value) || 1);
  return +value.toPrecision(clamp(Math.ceil(Math.max(size, size - Math.log10(high - low || 1) + 3)), USUAL_DIGITS, 17));
}

export const percent = (share) => (Number.isFinite(share) ? `${rough(+(share * 100).toPrecision(15))}%` : "");
export const counted = (count, noun) => `${exact(count)} ${noun}${count === 1 ? "" : "s"}`;

/** About `count` round values from `low` to `high`, each with its label. */
export function ticks(low, high, count) {
  const least = (high - low) / Math.max(count, 2.5);
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * ([1, 2, 5].find((factor) => factor * power * 1.3 >= least) ?? 10);
  const size = Math.max(Math.abs(low), Math.abs(high));
  const digits = clamp(Math.ceil(Math.log10(size / step)) + 1, 1, 21);
  const notation = size >= 1e15 || size < 1e-5 ? "scientific" : size >= 1e5 && step >= 1e3 ? "compact" : "standard";
  const label = formatter({ notation, maximumSignificantDigits: digits });
  const values = Array.from({ length: 40 }, (_, at) => (Math.ceil(low / step) + at) * step + 0);
  return values.filter((value) => value <= high).map((value) => ({ value, label: withMinus(label(value)) }));
}
