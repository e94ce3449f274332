// The address holds what is shown, so that Back, reload and a shared link work.

const READING = ["from", "to", "kinds", "min-weight"];

/** Returns what the address says. */
export const place = () => Object.fromEntries(new URLSearchParams(location.hash.slice(1)));

/** Returns the address with some members changed. Undefined leaves one out. */
export function link(changes) {
  return `#${new URLSearchParams(Object.entries({ ...place(), ...changes }).filter(([, is]) => is !== undefined))}`;
}

export function go(changes) {
  location.hash = link(changes);
}

/** Returns the parameters of the reading, without those that are named. */
export function reading(...without) {
  return Object.fromEntries(
    Object.entries(place()).filter(([name]) => READING.includes(name) && !without.includes(name)),
  );
}

/** A question of several fields is one member of the address. */
export const pack = (fields) => new URLSearchParams(fields).toString();
export const unpack = (member) => Object.fromEntries(new URLSearchParams(member));

export function openVertex(key) {
  go({ view: "explore", vertex: key, other: undefined, side: undefined, out: undefined, in: undefined });
}
