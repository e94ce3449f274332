// Runs an algorithm on the reading, and shows its greatest values.
import { go, pack, place, reading, unpack } from "./address.js";
import { body, listAlgorithms, offer } from "./algorithms.js";
import { downloads, get } from "./api.js";
import { $, element, filled, onSubmit } from "./dom.js";
import { panel } from "./panel.js";
import { run } from "./run.js";
import { joined, value } from "./text.js";
import { showValues } from "./values.js";

const TOP = 25;
const GREATEST = { bfs: "farthest", sssp: "farthest", khop: "farthest", earliest: "last reached" };
const [form, answer, running] = [$("#job form"), $("#job .answer"), $("#running")];

let offered;
let runs = 0;

function show({ id, result }) {
  const list = element("ol", { className: "keys" });
  showValues(list, result);
  const about = joined(
    `${result.algorithm} took ${result.seconds.toFixed(2)} s`,
    result.algorithm !== "path" && `the ${GREATEST[result.algorithm] ?? "top"} ${result.values.length}`,
    result.modularity !== undefined && `modularity ${value(result.modularity)}`,
    ...(result.notes ?? []),
  );
  answer.replaceChildren(
    element("p", { className: "note" }, about),
    downloads(result.algorithm, `jobs/${id}/result`, {}),
    list,
  );
}

async function load({ fields, ...asked }, signal) {
  const given = unpack(fields);
  if (!offered || (fields && fields !== pack(filled(form)))) {
    offered = await listAlgorithms(signal);
    offer(form, offered, { algorithm: "pagerank", ...given }, element("button", {}, "Run"));
  }
  if (!fields) {
    return undefined;
  }
  answer.replaceChildren();
  running.hidden = ++runs === 0;
  try {
    const bar = $("progress", running);
    const job = await run({ ...body(given), ...asked }, signal, ({ progress }) => (bar.value = progress));
    const result = await get(`jobs/${job.id}/result`, { top: job.algorithm === "path" ? undefined : TOP }, signal);
    return { id: job.id, result, version: result.version };
  } finally {
    running.hidden = --runs === 0;
  }
}

const job = panel($("#job"), {
  ask: () => ({ fields: place().run, ...reading() }),
  load,
  show,
  clear: () => answer.replaceChildren(),
  live: false,
});

onSubmit(form, (fields) => (pack(fields) === place().run ? job.reload() : go({ run: pack(fields) })));
$("button", running).onclick = () => {
  $("select", form).focus();
  go({ run: undefined });
};
