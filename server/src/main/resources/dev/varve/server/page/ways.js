// Finds a path or some cycles, and draws them with their times.
import { go, pack, place, reading, unpack } from "./address.js";
import { downloads, get, table } from "./api.js";
import { drawChain } from "./chain.js";
import { $, element, onSubmit } from "./dom.js";
import { panel, store } from "./panel.js";

const MOST_CYCLES = 30;
const [answer, searching] = [$("#ways .answer"), $("#searching")];

let searches = 0;

const note = (text) => element("p", { className: "note" }, text);

async function findPath({ start, end, "in-time": inTime }, signal) {
  const query = { source: start, target: end, "in-time": Boolean(inTime && store.window), ...reading() };
  const { version, events, path } = await get("path", query, signal);
  const steps = events ?? d3.pairs(path, (from, to) => ({ source: from.vertex, target: to.vertex }));
  const none = start === end ? "The path starts where it ends, so it has no edge." : "There is no such path.";
  const found = () => [downloads("path", "path", query), drawChain(steps, false)];
  return { version, parts: steps.length > 0 ? found() : [note(none)] };
}

async function findCycles({ length, within, through }, signal) {
  const query = { hops: length, within, through, ...reading() };
  const { rows, headers } = await table("cycles", { ...query, limit: MOST_CYCLES }, signal);
  const cycles = [...d3.group(rows, ({ cycle }) => cycle).values()];
  const count = headers.has("Varve-Cut-Short") ? `The first ${MOST_CYCLES} of more.` : `Found ${cycles.length}.`;
  const drawings = element("div", { className: "chains" }, ...cycles.map((events) => drawChain(events, true)));
  const parts = [note(count), downloads("cycles", "cycles", query), drawings];
  return { version: Number(headers.get("Varve-Version")), parts };
}

async function load([question], signal) {
  const fields = unpack(question);
  const form = "start" in fields ? $("#path") : $("#cycles");
  for (const input of form.querySelectorAll("input")) {
    const given = fields[input.name];
    Object.assign(input, input.type === "checkbox" ? { checked: Boolean(given) } : { value: given ?? "" });
  }
  searching.hidden = ++searches === 0;
  try {
    return await ("start" in fields ? findPath : findCycles)(fields, signal);
  } finally {
    searching.hidden = --searches === 0;
  }
}

const ways = panel($("#ways"), {
  ask: () => place().way && [place().way, reading()],
  load,
  show: ({ parts }) => answer.replaceChildren(...parts),
  clear: () => answer.replaceChildren(),
  live: false,
});

for (const form of [$("#path"), $("#cycles")]) {
  onSubmit(form, (fields) => (pack(fields) === place().way ? ways.reload() : go({ way: pack(fields) })));
}
$("button", searching).onclick = () => {
  $("#path input").focus();
  go({ way: undefined });
};
