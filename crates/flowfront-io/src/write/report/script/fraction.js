// Exact arithmetic, so that a mix of two plans balances to the last digit.

/** As in flowfront's own output, a fraction with no finite decimal gets this many digits. */
const ROUNDED_DIGITS = 17;
const SAFE_LENGTH = 15;
const SURELY_SHORT = 10n ** BigInt(SAFE_LENGTH - 1);

const magnitude = (whole) => (whole < 0n ? -whole : whole);
const powerOfTen = (exponent) => 10n ** BigInt(exponent);

function commonDivisor(a, b) {
  while (b !== 0n) [a, b] = [b, a % b];
  return magnitude(a);
}

/** How many places the decimal of 1 ÷ `bottom` has; undefined if it never ends. */
function finitePlaces(bottom) {
  const counts = [2n, 5n].map((prime) => {
    let count = 0;
    for (; bottom % prime === 0n; bottom /= prime) count++;
    return count;
  });
  return bottom === 1n ? Math.max(...counts) : undefined;
}

export class Fraction {
  constructor(top, bottom = 1n) {
    const divisor = bottom === 1n ? 1n : commonDivisor(top, bottom) * (bottom < 0n ? -1n : 1n);
    this.top = top / divisor;
    this.bottom = bottom / divisor;
  }

  /** From a number, or a string such as "0.25", "1e-7" or "1/3". */
  static of(value) {
    if (Number.isSafeInteger(value)) return new Fraction(BigInt(value));
    const [decimal, bottom = "1"] = String(value).split("/");
    const [digits, exponent = 0] = decimal.split("e");
    const [whole, places = ""] = digits.split(".");
    const shift = exponent - places.length;
    const top = BigInt(whole + places) * powerOfTen(Math.max(shift, 0));
    return new Fraction(top, BigInt(bottom) * powerOfTen(Math.max(-shift, 0)));
  }

  plus({ top, bottom }) {
    return new Fraction(this.top * bottom + top * this.bottom, this.bottom * bottom);
  }

  minus({ top, bottom }) {
    return this.plus({ top: -top, bottom });
  }

  times({ top, bottom }) {
    return new Fraction(this.top * top, this.bottom * bottom);
  }

  over({ top, bottom }) {
    return this.times({ top: bottom, bottom: top });
  }

  /** Negative, zero or positive, as this is less than, equal to or more than the other. */
  compare({ top, bottom }) {
    return Math.sign(Number(this.top * bottom - top * this.bottom));
  }

  /** The value at `share` of the way from this to `end`. */
  towards(end, share) {
    return this.plus(end.minus(this).times(share));
  }

  /** As a decimal: a number, or a string where a float would lose digits. */
  get value() {
    const [size, { bottom }] = [magnitude(this.top), this];
    let places = finitePlaces(bottom);
    if (places === undefined) {
      const wanted = bottom * powerOfTen(ROUNDED_DIGITS - 1);
      for (places = 0; size * powerOfTen(places) < wanted;) places++;
    }
    const digits = String((2n * size * powerOfTen(places) + bottom) / (2n * bottom)).padStart(places + 1, "0");
    const point = digits.length - places;
    const unsigned = `${digits.slice(0, point)}.${digits.slice(point)}`.replace(/\.?0*$/, "");
    const text = (this.top < 0n ? "-" : "") + unsigned;
    return text.length > SAFE_LENGTH || text.includes("0.000000") ? text : +text;
  }

  /** As the page's data would hold it: a decimal, or a fraction if that never ends. */
  get stored() {
    if (this.bottom === 1n && magnitude(this.top) < SURELY_SHORT) return Number(this.top);
    return finitePlaces(this.bottom) === undefined ? `${this.top}/${this.bottom}` : this.value;
  }

  get float() {
    return (this.rounded ??= +this.value);
  }
}

export const [NOTHING, WHOLE] = [new Fraction(0n), new Fraction(1n)];

/** A value of the page's data as a decimal; it comes as a fraction if its decimal never ends. */
export const decimal = (value) => (typeof value === "string" && value.includes("/") ? Fraction.of(value).value : value);

/** A value of the page's data as a float, without the cost of its digits. */
export function floatFrom(value) {
  if (typeof value === "number") return value;
  const [top, bottom = 1] = value.split("/");
  return Number.isFinite(top * bottom) ? top / bottom : +decimal(value);
}

/** Adds up many products. It cancels only at the end, which is what takes the time. */
export class Sum {
  tops = new Map();

  add(one, other = WHOLE) {
    const bottom = one.bottom * other.bottom;
    this.tops.set(bottom, (this.tops.get(bottom) ?? 0n) + one.top * other.top);
    return this;
  }

  get stored() {
    return [...this.tops].reduce((sum, [bottom, top]) => sum.plus(new Fraction(top, bottom)), NOTHING).stored;
  }
}

/** The exact sum of values of the page's data, in their form. */
export const sumOf = (values) => values.reduce((sum, value) => sum.add(Fraction.of(value)), new Sum()).stored;

/** `to` less `from`, in the same form. */
export const minus = (to, from) => Fraction.of(to).minus(Fraction.of(from)).stored;
export const negated = (value) => (typeof value === "number" ? 0 - value : `-${value}`.replace("--", ""));
export const isNegative = (value) => (typeof value === "number" ? value < 0 : value.startsWith("-"));
export const sizeOf = (value) => (isNegative(value) ? negated(value) : value);

/** The value at `share` of the way between two values of the page's data, in their form. */
export const storedMix = (start, end, share) =>
  start === end ? start : Fraction.of(start).towards(Fraction.of(end), share).stored;
