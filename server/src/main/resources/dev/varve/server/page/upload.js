// Takes files, each as one commit. It also offers the whole tables.
import { go, reading } from "./address.js";
import { call, downloads } from "./api.js";
import { askForColumns, parameters } from "./columns.js";
import { $, button, element, onSubmit, say } from "./dom.js";
import { panel, store } from "./panel.js";
import { joined, printable, whole } from "./text.js";

const [form, outcome, input] = [$("#columns"), $("#outcome"), $("#drop input")];

let waiting = [];
let stored = [];
let sending = false;
let storeStarted;

/** Says what has been stored, and then one more line. */
function tell(className, ...parts) {
  const lines = stored.map((line) => element("span", {}, line));
  outcome.replaceChildren(...lines, element("span", { className }, ...parts));
}

function refuse(name, error, given) {
  form.hidden = !(error.status === 400 && askForColumns(form, error, given));
  const cause = error.message.replace(/^the request[,:] /, "");
  const later = waiting.slice(1).map((file) => printable(file.name));
  const others = later.length > 0 ? ` Not sent: ${later.join(", ")}.` : "";
  const advice = error.status === 413 ? " For a large file, stop the service and use varve ingest." : "";
  if (form.hidden) {
    tell("problem", `${name} was not stored: ${cause}.${advice}${others}`);
  } else {
    tell("", `${name} waits: ${cause.replace(/; (say|use a new store|leave them out) .*/s, "")}.${others}`);
  }
}

/** Sends the files that wait, up to one that is refused. The fields are for the first alone. */
async function send(fields) {
  form.hidden = true;
  sending = true;
  for (let given = fields; waiting.length > 0; waiting.shift(), given = {}) {
    const name = printable(waiting[0].name);
    tell("", `Sending ${name}…`);
    try {
      const start = new Uint8Array(await waiting[0].slice(0, 2).arrayBuffer());
      const request = { body: waiting[0], gzipped: start[0] === 0x1f && start[1] === 0x8b };
      const { updates, late = 0, notes = [] } = await (await call("POST", "edges", parameters(given), request)).json();
      const dropped = late && `${whole(late)} were older than the window`;
      const count = `${whole(updates - late)} ${updates - late === 1 ? "update" : "updates"}`;
      stored.push(joined(`${name}: stored ${count}`, dropped, ...notes));
    } catch (error) {
      sending = false;
      refuse(name, error, given);
      return;
    }
  }
  sending = false;
  tell("", button("Explore", () => go({ view: "explore" })));
}

/** Files that come while others are being sent join the end of the queue. */
function take(files) {
  // Without a file's type, the service goes by its content.
  const untyped = [...files].map((file) => new File([file], file.name));
  if (sending) {
    waiting.push(...untyped);
  } else if (untyped.length > 0) {
    [waiting, stored] = [untyped, []];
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
    if (storeStarted && storeStarted !== store.started) {
      outcome.replaceChildren();
    }
    storeStarted = store.started;
    const token = sessionStorage.getItem("token") ? ' -H "Authorization: Bearer $VARVE_TOKEN"' : "";
    const address = new URL("v1/edges", location.href).href.replaceAll("'", "%27");
    say($("#command"), `curl${token} --data-binary @edges.csv '${address}'`);
    const tables = store.window ? [["edges", "export"], ["events", "events"]] : [["edges", "export"]];
    $("#tables div").replaceChildren(...tables.map(([name, route]) => downloads(name, route, asked)));
  },
});
