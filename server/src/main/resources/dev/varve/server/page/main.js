// Asks for the status once a second, and shows the view that the address names.
import { link, place, reading } from "./address.js";
import { get } from "./api.js";
import { $, onSubmit, say } from "./dom.js";
import "./events.js";
import "./jobs.js";
import "./leaders.js";
import { showMachine } from "./machine.js";
import { panel, refresh, store, update } from "./panel.js";
import "./reading.js";
import "./search.js";
import { joined, whole } from "./text.js";
import "./upload.js";
import "./vertex.js";
import "./watches.js";
import "./ways.js";

const PATIENCE_MILLIS = 3000;

/** The store counts as idle once its version has been the same so many times. */
const IDLE_POLLS = 2;
let unchanged = 0;

function showHealth(text, problem = "") {
  say($("#health"), text);
  $("#health").classList.toggle("live", text === "live");
  say($("#failure"), problem);
  $("#failure").hidden = !problem;
}

function showView() {
  const tabs = [...document.querySelectorAll("nav a")];
  const named = tabs.some((tab) => tab.dataset.view === place().view);
  const view = named ? place().view : store.version === 0 ? "data" : "explore";
  for (const section of document.querySelectorAll("[data-views]")) {
    section.hidden = !store.started || !section.dataset.views.split(" ").includes(view);
  }
  $("#reading").hidden ||= store.version === 0 || !(store.window || store.weighted);
  $("#welcome").hidden = store.version !== 0;
  for (const tab of tabs) {
    tab.href = link({ view: tab.dataset.view });
    tab.ariaCurrent = tab.dataset.view === view ? "page" : null;
  }
  if (store.started) {
    update();
  }
}

function show(status) {
  unchanged = status.version === store.version ? unchanged + 1 : 0;
  const seconds = status.uptimeSeconds - store.uptimeSeconds;
  const rate = (name) => (status.started === store.started ? (status[name] - store[name]) / seconds : 0);
  const rates = { updates: rate("updates"), commits: rate("version") };
  Object.keys(store).forEach((name) => delete store[name]);
  Object.assign(store, status);
  const trouble = status.failure ?? status.warning;
  showHealth(status.failure ? "stopped writing" : trouble ? "disk full" : "live", trouble);
  document.body.classList.toggle("timed", Boolean(status.window));
  document.body.classList.toggle("weighted", status.weighted);
  say($("#kind"), joined(
    status.directed ? "directed" : "undirected",
    status.combine !== "last" ? `weighted by ${status.combine}` : status.weighted ? "weighted" : "unweighted",
    `${status.emulated ? "emulated " : ""}${status.medium} medium`,
  ));
  say($("#version"), whole(status.version));
  showView();
  showMachine(status, rates.updates);
  refresh(unchanged >= IDLE_POLLS, rates);
}

async function poll() {
  const status = await get("status", {}, AbortSignal.timeout(PATIENCE_MILLIS)).catch((error) => {
    const locked = error.status === 401;
    $("#login").hidden = !locked;
    showHealth(
      locked ? "locked" : error.name === "TimeoutError" ? "no answer" : "offline",
      !locked ? "The service gives no answer, so what is shown may be old."
        : sessionStorage.getItem("token") ? error.message : "",
    );
  });
  setTimeout(poll, 1000);
  if (status) {
    $("#login").hidden = true;
    show(status);
  }
}

function showCounts(info) {
  say($("#vertices"), info ? whole(info.vertices) : "–");
  say($("#edges"), info ? whole(info.edges) : "–");
}

panel($("#counts"), {
  ask: reading,
  load: (asked, signal) => get("info", { ...asked, events: false }, signal),
  show: showCounts,
  clear: showCounts,
});

// No token has other characters, and a header could not carry them.
onSubmit($("#login"), () => sessionStorage.setItem("token", $("#token").value.trim().replace(/[^!-~]/g, "?")));
addEventListener("hashchange", showView);
showView();
poll();
