// The top vertices: those of the service's own --run, and else those with the most edges.
import { reading } from "./address.js";
import { get, remove } from "./api.js";
import { $, say } from "./dom.js";
import { panel, store } from "./panel.js";
import { run } from "./run.js";
import { showValues } from "./values.js";

/** Returns the result that the status has, unless the page has a reading of its own. */
function standing() {
  const source = store.schedule?.algorithm ? store.schedule : store.watches.find(({ id }) => id === "latest");
  return Object.keys(reading()).length === 0 ? source?.latest : undefined;
}

async function busiest(asked, signal) {
  const start = performance.now();
  const job = await run({ algorithm: "degree", "use-weights": store.weighted, ...asked }, signal, ({ state }) => {
    if (state === "queued" && performance.now() - start > 500) {
      say($("#analysis"), "waits for another run");
    }
  });
  try {
    const result = await get(`jobs/${job.id}/result`, { top: 10 }, signal);
    return { ...result, algorithm: `${store.directed ? "outgoing " : ""}${store.weighted ? "weight" : "edges"}` };
  } finally {
    remove(`jobs/${job.id}`).catch(() => {});
  }
}

function show(result) {
  say($("#analysis"), result ? `by ${result.algorithm}` : "");
  showValues($("#top"), result);
}

panel($("#leaders"), {
  ask: () => standing() ?? reading(),
  load: (asked, signal) => (asked.values ? asked : busiest(asked, signal)),
  show,
  clear: () => show(undefined),
});
