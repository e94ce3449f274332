// Asks for the status once a second, and shows it.
import { record } from "./chart.js";
import { byId, bytes, compact, get, html, printable, whole } from "./dom.js";
import { explore } from "./neighborhood.js";
import { showWindow } from "./window.js";

const TIERS = ["log", "buffers", "pmem", "chunks"];

let previous = null;
let counted = { version: -1, notBefore: 0 };

/** Tells whether a part of the status is new. Redrawing the rest would take the focus away. */
const changed = (status, part) => !previous || JSON.stringify(part(status)) !== JSON.stringify(part(previous));

function showHealth(text, problem = "") {
  byId("health").textContent = text;
  byId("health").classList.toggle("live", text === "live");
  byId("failure").textContent = problem;
  byId("failure").hidden = !problem;
}

function showTiers(status, rate) {
  const total = TIERS.reduce((sum, tier) => sum + status.bytes[tier], 0);
  for (const tier of TIERS) {
    const [node, used, capacity] = [byId(tier), status.bytes[tier], status.capacity[tier]];
    // Chunks have no budget, so they show their share of all that is stored.
    const share = used / Math.max(1, capacity ?? total);
    node.querySelector(".level").style.height = used > 0 ? `${Math.max(3, 100 * share)}%` : 0;
    node.querySelector("b").textContent = bytes(used);
    node.querySelector("span").textContent = capacity ? `of ${bytes(capacity)}` : "on disk";
    const grew = previous !== null && used > previous.bytes[tier];
    node.classList.toggle("flowing", grew || (rate > 0 && TIERS.indexOf(tier) < 2));
  }
}

/** Returns what the top ten comes from: the schedule if it runs an algorithm, or else the first watch. */
const leading = ({ schedule, watches }) => (schedule?.algorithm ? schedule : watches[0]);

function showTop(schedule) {
  const values = schedule?.latest?.values ?? [];
  const sizes = values.map((entry) => entry.size ?? entry.value);
  const most = Math.max(...sizes.filter(Number.isFinite));
  byId("analysis").textContent = schedule?.latest
    ? `${schedule.algorithm} · version ${whole(schedule.latest.version)}`
    : "";
  byId("no-top").hidden = values.length > 0 && !schedule.error;
  byId("no-top").textContent = schedule?.algorithm
    ? (schedule.error ?? `Waiting for the first round of ${schedule.algorithm}.`)
    : "Start the service with --run pagerank, or create a watch, to see some.";
  byId("top").replaceChildren(
    ...values.map(({ vertex }, i) => {
      const size = sizes[i];
      const bar = html("span", { class: "bar" });
      bar.style.width = `${size > 0 ? (100 * size) / most : 0}%`;
      const text = typeof size !== "number" ? size : Math.abs(size) >= 1 || size === 0 ? compact(size) : size.toPrecision(3);
      const key = html("span", { class: "key" }, printable(vertex));
      const button = html("button", { title: printable(vertex) }, key, bar, html("span", { class: "note" }, text));
      button.onclick = () => {
        byId("explore").scrollIntoView({ block: "nearest" });
        explore(vertex);
      };
      return html("li", {}, button);
    }),
  );
}

function showSnapshots(snapshots) {
  byId("no-snapshots").hidden = snapshots.length > 0;
  byId("snapshots").replaceChildren(
    ...snapshots.toReversed().map(({ name, version, edges, time }) => {
      const taken = new Date(time);
      const today = taken.toDateString() === new Date().toDateString();
      return html(
        "tr",
        {},
        html("td", { class: "key" }, name === undefined ? "–" : printable(name)),
        html("td", {}, whole(version)),
        html("td", {}, compact(edges)),
        html("td", {}, today ? taken.toLocaleTimeString("en-GB") : taken.toLocaleDateString()),
      );
    }),
  );
}

/** Exact counts cost the store some work, so they get at most a twentieth of its time. */
async function showCounts(version) {
  const start = performance.now();
  if (version === counted.version || start < counted.notBefore) {
    return;
  }
  counted.notBefore = Infinity;
  try {
    const info = await get("info", { events: false });
    byId("vertices").textContent = whole(info.vertices);
    byId("edges").textContent = whole(info.edges);
    counted.version = info.version;
  } catch {
    // The service is busy, and the last counts stay.
  }
  counted.notBefore = start + 20 * (performance.now() - start);
}

function show(status) {
  showHealth(status.failure ? "stopped writing" : status.warning ? "disk full" : "live", status.failure ?? status.warning);
  document.body.classList.toggle("directed", status.directed);
  byId("kind").textContent = [
    status.directed ? "directed" : "undirected",
    status.combine !== "last" ? `weighted by ${status.combine}` : status.weighted ? "weighted" : "unweighted",
    `${status.emulated ? "emulated " : ""}${status.medium} medium`,
  ].join(" · ");
  byId("version").textContent = whole(status.version);
  byId("period").textContent = status.schedule ? `every ${status.schedule.everySeconds} s` : "";
  showTiers(status, record(status));
  showWindow(status);
  if (changed(status, (some) => [leading(some)?.algorithm, leading(some)?.latest, leading(some)?.error])) {
    showTop(leading(status));
  }
  if (changed(status, ({ snapshots }) => snapshots)) {
    showSnapshots(status.snapshots);
  }
  showCounts(status.version);
  previous = status;
}

async function refresh() {
  try {
    show(await get("status"));
    byId("login").hidden = true;
  } catch (error) {
    const locked = error.status === 401;
    byId("login").hidden = !locked;
    showHealth(locked ? "locked" : "offline", locked && sessionStorage.getItem("token") ? error.message : "");
    TIERS.forEach((tier) => byId(tier).classList.remove("flowing"));
  }
  setTimeout(refresh, 1000);
}

byId("login").onsubmit = (event) => {
  event.preventDefault();
  // No token has other characters, and a header could not carry them.
  sessionStorage.setItem("token", byId("token").value.trim().replace(/[^!-~]/g, "?"));
};
for (const tier of TIERS) {
  const amount = html("div", { class: "amount" }, html("b", {}, "–"), html("span", {}));
  byId(tier).append(html("div", { class: "vessel" }, html("div", { class: "level" }), amount));
}
refresh();
