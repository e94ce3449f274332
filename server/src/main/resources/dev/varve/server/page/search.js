// Finds vertices by the start of their keys.
import { openVertex, reading } from "./address.js";
import { get } from "./api.js";
import { $, onSubmit } from "./dom.js";
import { panel, update } from "./panel.js";
import { printable } from "./text.js";
import { showValues } from "./values.js";

const TYPING_MILLIS = 150;

let prefix = "";
let typing;

const find = (start, signal) => get("vertices", { prefix: start, limit: 8, ...reading() }, signal);
const show = (found) => showValues($("#matches ol"), { values: found?.vertices.map((vertex) => ({ vertex })) });

panel($("#matches"), {
  ask: () => prefix && [prefix, reading()],
  async load([start], signal) {
    const found = await find(start, signal);
    if (found.vertices.length === 0) {
      throw Object.assign(new Error(`No key starts with ${printable(start)}`), { status: 404 });
    }
    return found;
  },
  show,
  clear: () => show(undefined),
  live: false,
});

function search(text) {
  clearTimeout(typing);
  prefix = text;
  update();
}

$("#key").oninput = () => {
  clearTimeout(typing);
  typing = setTimeout(() => search($("#key").value), TYPING_MILLIS);
};
onSubmit($("#search"), async () => {
  const text = $("#key").value;
  const [first] = (await find(text).catch(() => undefined))?.vertices ?? [];
  search(first === undefined ? text : "");
  if (first !== undefined) {
    openVertex(first);
  }
});
