// The tiers, the rate of ingest and the snapshots.
import { frame, layer } from "./chart.js";
import { $, element, fillTable, say } from "./dom.js";
import { bytes, compact, printable, time, whole } from "./text.js";

const TIERS = ["log", "buffers", "pmem", "chunks"];
const SECONDS = 60;

let previous;
let samples = [];

for (const tier of TIERS) {
  const amount = element("div", { className: "amount" }, element("b", {}, "–"), element("span", {}));
  $(`#${tier}`).append(element("div", { className: "vessel" }, element("div", { className: "level" }), amount));
}

export function showMachine(status, rate) {
  if (previous?.started !== status.started) {
    [previous, samples] = [undefined, []];
  }
  const now = status.uptimeSeconds;
  samples = [...samples.filter((sample) => sample.time >= now - SECONDS), { time: now, rate }];
  if ($("#flow").checkVisibility()) {
    showTiers(status, rate);
    showRate(now, rate);
  }
  if (JSON.stringify(previous?.snapshots) !== JSON.stringify(status.snapshots)) {
    const row = ({ name, version, edges, time: taken }) =>
      [name === undefined ? "–" : printable(name), whole(version), compact(edges), time(taken).slice(0, 19)];
    fillTable($("#snapshots"), ["name", "version", "edges", "taken (UTC)"], status.snapshots.toReversed().map(row));
  }
  say($("#period"), status.schedule ? `every ${status.schedule.everySeconds} s` : "");
  previous = status;
}

function showTiers(status, rate) {
  const total = d3.sum(TIERS, (tier) => status.bytes[tier]);
  for (const tier of TIERS) {
    const [node, used, capacity] = [$(`#${tier}`), status.bytes[tier], status.capacity[tier]];
    // Chunks have no budget, so they show their share of all that is stored.
    const share = used / Math.max(1, capacity ?? total);
    $(".level", node).style.height = used > 0 ? `${Math.max(3, 100 * share)}%` : 0;
    say($("b", node), bytes(used));
    say($("span", node), capacity ? `of ${bytes(capacity)}` : "on disk");
    node.classList.toggle("flowing", used > previous?.bytes[tier] || (rate > 0 && TIERS.indexOf(tier) < 2));
  }
}

function showRate(now, rate) {
  say($("#rate"), compact(Math.round(rate)));
  const ago = d3.scaleLinear().domain([-SECONDS, 0]);
  const { x, y } = frame($("#chart"), ago, Math.max(10, ...samples.map((one) => one.rate)));
  const area = d3.area((sample) => x(sample.time - now), y(0), (sample) => y(sample.rate));
  layer($("#chart"), "rates")
    .selectAll("path")
    .data([["area", area], ["curve", area.lineY1()]])
    .join("path")
    .attr("class", ([name]) => name)
    .attr("d", ([, shape]) => shape(samples));
}
