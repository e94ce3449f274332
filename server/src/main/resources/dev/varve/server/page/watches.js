// Starts and drops watches, and shows one as it changes.
import { go, place, reading } from "./address.js";
import { body, listAlgorithms, offer } from "./algorithms.js";
import { downloads, get, post, remove } from "./api.js";
import { drawChain } from "./chain.js";
import { $, button, element, field, follow, onSubmit, say } from "./dom.js";
import { panel, store } from "./panel.js";
import { joined, printable, whole } from "./text.js";
import { showValues } from "./values.js";

const TOP = 30;
const CYCLES = {
  algorithm: "cycles",
  description: "each cycle in time, as it closes",
  parameters: ["hops", "within", "through", "ties"],
};

const [form, answer] = [$("#watches form"), $("#watched .answer")];
const route = (id) => `watches/${encodeURIComponent(id)}`;

let offeredTo;

async function change(request) {
  const problem = await request().then(() => "", (error) => error.message);
  await list.reload();
  say($("#watches .problem"), problem);
}

function describe({ algorithm, request = {}, error }) {
  const options = Object.entries(request).filter(([name]) => name !== "algorithm");
  return joined(algorithm, ...options.map(([name, given]) => `${name} ${printable(given)}`), error);
}

function row({ id, request }) {
  const open = element("button", { onclick: () => go({ watch: id }) },
    element("span", { className: "key" }, printable(id)), element("span", { className: "note key" }));
  const drop = button("Drop", () => change(async () => {
    await remove(route(id));
    $("select", form).focus();
    go({ watch: place().watch === id ? undefined : place().watch });
  }));
  drop.ariaLabel = `Drop ${id}`;
  return element("li", { className: "watch" }, open, request ? drop : "");
}

const list = panel($("#watches"), {
  ask: () => store.watches.map(({ id, error }) => [id, error]),
  async load(_, signal) {
    if (offeredTo !== store.started) {
      const pattern = "[A-Za-z0-9][\\w.\\-]*";
      const name = field("name", { name: "id", placeholder: "optional", pattern, title: "Letters, digits and -" });
      const algorithms = [...(await listAlgorithms(signal)), CYCLES];
      offer(form, algorithms, { algorithm: "degree" }, name, element("button", {}, "Start"));
      offeredTo = store.started;
    }
    return { ...(await get("watches", {}, signal)), version: Infinity };
  },
  show: ({ watches }) =>
    follow($("#watches ol"), watches, ({ id }) => id, row, (item, watch) => say($(".note", item), describe(watch))),
});

function parts({ cycles, request }, id) {
  if (!cycles) {
    return [downloads(id, `${route(id)}/result`, {}), element("ol", { className: "keys" })];
  }
  const saving = request ? downloads("all cycles of the window", "cycles", { ...request, algorithm: undefined }) : "";
  return [saving, element("div", { className: "chains" })];
}

function show(result, id) {
  say($("#watched .key"), id === undefined ? "Pick a watch" : printable(id));
  if (!result || answer.dataset.id !== id) {
    answer.dataset.id = result ? id : "";
    answer.replaceChildren(element("p", { className: "note", role: "status" }), ...(result ? parts(result, id) : []));
  }
  if (result?.cycles) {
    say(answer.firstChild, `${whole(result.total)} found since version ${whole(result.since)}.`);
    const distinct = d3.rollup(result.cycles, ([first]) => first, ({ cycle }) => cycle);
    follow(answer.lastChild, [...distinct.values()], ({ cycle }) => cycle, ({ events }) => drawChain(events, true));
  } else if (result) {
    const count = result.values.length;
    say(answer.firstChild, count === 0 ? "No vertex passes now." : count < TOP ? `All ${count}.` : `The top ${TOP}.`);
    showValues(answer.lastChild, result);
  }
}

panel($("#watched"), {
  ask: () => place().watch,
  load: async (id, signal) => ({
    request: (await get(route(id), {}, signal)).request,
    ...(await get(`${route(id)}/result`, { top: TOP }, signal)),
  }),
  show,
  clear: () => show(undefined, place().watch),
});

onSubmit(form, (fields) => change(async () => {
  const names = d3.range(store.watches.length + 1).map((place) => `${fields.algorithm}-${place + 1}`);
  const free = names.find((name) => store.watches.every(({ id }) => id !== name));
  const { id } = await post("watches", { id: free, ...body(fields), ...reading("from", "to") });
  go({ watch: id });
}));
