// Takes a file, and asks for the columns where the file leaves them open. It also offers the whole tables.
import { go, reading } from "./address.js";
import { call, downloads } from "./api.js";
import { $, button, element, field, fillTable, onSubmit, say } from "./dom.js";
import { panel, store } from "./panel.js";
import { joined, printable, whole } from "./text.js";

const YES_OR_NO = [["true", "yes"], ["false", "no"]];
const [form, outcome, input] = [$("#columns"), $("#outcome"), $("#drop input")];

let file;

function tell(text, isProblem = false) {
  say(outcome, text);
  outcome.className = isProblem ? "problem" : "";
}

/** Shows the first rows, and a field for each thing that is open or that the store can take. */
function ask({ options, rows }, given) {
  const [names = [], ...first] = rows;
  const columns = names.map((name, place) => [String(place + 1), `${place + 1} ${name}`.trim()]);
  const isOpen = (name) => new RegExp(`--${name}( |\\||$)`).test(options) || name in given;
  const fields = [
    ["source", "columns", columns, true],
    ["target", "columns", columns, true],
    ["weight", "weight", [...columns, ["none"]], store.weighted],
    ["time", "time", [...columns, ["now"]], store.window],
    ["kind", "kind", columns, store.window],
    ["op", "op", [...columns, ["none"]]],
    ["time-unit", "time-unit", ["d", "h", "m", "s", "ms", "us", "ns"].map((unit) => [unit])],
    ["time-format", "time-format"],
    ["header", "header", YES_OR_NO],
    ["bipartite", "bipartite", YES_OR_NO],
  ].filter(([, option, , always]) => always || isOpen(option));
  fillTable($("table", form), columns.map(([, text]) => text), first);
  $(".fields", form).replaceChildren(
    ...fields.map(([name, option, choices]) => {
      const required = isOpen(option) && !/^time-/.test(name);
      const label = field(name, { name, required }, choices && [["", required ? "choose" : "as found"], ...choices]);
      label.lastChild.value = given[name] ?? "";
      return label;
    }),
    element("button", {}, "Load"),
  );
  form.hidden = false;
}

async function send(given) {
  const { source, target, ...others } = given;
  tell(`Sending ${printable(file.name)}…`);
  try {
    const query = { columns: source && target && `${source},${target}`, ...others };
    const { updates, late, notes = [] } = await (await call("POST", "edges", query, { body: file })).json();
    form.hidden = true;
    const dropped = late && `${whole(late)} were older than the window`;
    tell(joined(`Stored ${whole(updates - (late ?? 0))} rows`, dropped, ...notes));
    outcome.append(" ", button("Explore", () => go({ view: "explore" })));
  } catch (error) {
    const advice = error.status === 413 ? " For a large file, stop the service and use varve ingest." : "";
    tell(`Nothing was stored: ${error.message.replace(/; say --.*/s, "")}${advice}`, true);
    if (error.options) {
      ask(error, given);
    }
  }
}

function take([chosen]) {
  if (chosen) {
    file = new File([chosen], chosen.name); // Without its type, the service goes by the content.
    form.hidden = true;
    go({ view: "data" });
    send({});
  }
}

input.onchange = () => {
  take(input.files);
  input.value = "";
};
addEventListener("dragover", (event) => event.preventDefault());
addEventListener("drop", (event) => {
  if (event.dataTransfer.files.length > 0) {
    event.preventDefault();
    take(event.dataTransfer.files);
  }
});
onSubmit(form, send);

$("#copy").onclick = () => {
  getSelection().selectAllChildren($("#command"));
  navigator.clipboard?.writeText($("#command").textContent).catch(() => {});
};

panel($("#tables"), {
  ask: reading,
  load: () => ({ version: Infinity }),
  show(_, asked) {
    const token = sessionStorage.getItem("token") ? ' -H "Authorization: Bearer $VARVE_TOKEN"' : "";
    const address = new URL("v1/edges", location.href).href.replaceAll("'", "%27");
    say($("#command"), `curl${token} --data-binary @edges.csv '${address}'`);
    const tables = store.window ? [["edges", "export"], ["events", "events"]] : [["edges", "export"]];
    $("#tables div").replaceChildren(...tables.map(([name, route]) => downloads(name, route, asked)));
  },
});
