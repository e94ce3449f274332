// Spells numbers, times and keys for people.

const COMPACT = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 });

export const whole = (number) => number.toLocaleString("en");
export const compact = (number) => COMPACT.format(number);

/** Returns a result's value, which may be "inf". */
export const value = (number) =>
  number?.toLocaleString("en", { maximumSignificantDigits: Math.abs(number) < 1 ? 4 : 12 });

export const time = (instant) => new Date(instant).toISOString().replace("T", " ").replace(/\.000Z|Z/, "");

export function bytes(count) {
  const power = Math.min(4, Math.floor(Math.log2(Math.max(1, count)) / 10));
  const size = count / 1024 ** power;
  return `${size.toFixed(power > 0 && size < 10 ? 1 : 0)} ${["B", "KiB", "MiB", "GiB", "TiB"][power]}`;
}

/** Returns a key or a kind with escapes for the characters that would hide or reorder text. */
export function printable(key) {
  const escape = (c) => "\\u" + c.charCodeAt(0).toString(16).padStart(4, "0");
  return String(key).replace(/[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu, escape) || '""';
}

/** Leaves out the middle, since many keys differ only at their ends. */
export function shortened(key, length) {
  const characters = [...printable(key)];
  const excess = characters.length - length;
  return (excess > 0 ? characters.toSpliced(length / 2, excess + 1, "…") : characters).join("");
}

/** Joins the parts that are there. */
export const joined = (...parts) => parts.filter((part) => part).join(" · ");
