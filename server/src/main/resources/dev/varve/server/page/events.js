// The newest events: of the reading, of a vertex, or behind one of its edges.
import { go, place, reading } from "./address.js";
import { downloads, table } from "./api.js";
import { $, button, fillTable, follow, reveal, say } from "./dom.js";
import { panel, store } from "./panel.js";
import { printable, time, value } from "./text.js";

const NEWEST = 100;

const CELLS = { op: String, time, source: printable, target: printable, kind: printable, weight: value };

let edge;

function ask() {
  const { vertex, other, side = "out" } = place();
  return vertex === undefined
    ? { route: "events", query: reading() }
    : { route: "vertices/-/events", query: { key: vertex, direction: side, target: other, ...reading() } };
}

function show(answer, { route, query } = { query: {} }) {
  const rows = answer?.rows.toReversed() ?? [];
  const names = Object.keys(rows[0] ?? {}).filter((name) => name !== "op" || rows.some(({ op }) => op === "-"));
  const cells = (row) => names.map((name) => (row[name] === null ? "" : CELLS[name](row[name])));
  fillTable($("#events table"), names, rows.map(cells));

  const ends = [query.key, query.target].map((key) => key !== undefined && printable(key));
  const [from, to] = query.direction === "in" ? ends.toReversed() : ends;
  const words = store.directed ? ["from", "to"] : ["of", "with"];
  const whose = [from && `${words[0]} ${from}`, to && `${words[1]} ${to}`, answer && rows.length === 0 && "(none)"];
  say($("#whose"), whose.filter(Boolean).join(" "));

  if (query.target !== undefined && query.target !== edge) {
    reveal($("#events"));
  }
  edge = query.target;

  const choose = (text, side) => [text, () => button(text, () => go({ side, other: undefined }))];
  const sides = store.directed ? [choose("From the vertex", "out"), choose("To it", "in")] : [choose("All of it")];
  const saving = [JSON.stringify(query), () => downloads("events", route, query)];
  const controls = !answer ? [] : query.key === undefined ? [saving] : [...sides, saving];
  follow($("#events .fields"), controls, ([key]) => key, ([, create]) => create());
}

panel($("#events"), {
  ask,
  async load({ route, query }, signal) {
    const { rows, headers } = await table(route, { ...query, last: NEWEST }, signal);
    return { rows, version: Number(headers.get("Varve-Version")) };
  },
  show,
  clear: () => show(undefined),
});
