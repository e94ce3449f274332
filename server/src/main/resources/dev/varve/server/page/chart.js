// The ingest rate over the last minute.
import { byId, compact, svg } from "./dom.js";

const SECONDS = 60;
const MARGIN = { left: 44, right: 2, top: 8, bottom: 20 };

let samples = [];
let last = null;

/** Takes a status, and returns the edges a second since the one before. */
export function record(status) {
  const time = status.uptimeSeconds;
  if (last && time <= last.time) {
    [samples, last] = [[], null]; // The service has restarted.
  }
  const rate = last ? Math.max(0, status.updates - last.updates) / (time - last.time) : 0;
  if (last) {
    samples = [...samples.filter((sample) => sample.time >= time - SECONDS), { time, rate }];
  }
  last = { time, updates: status.updates };
  byId("rate").textContent = compact(Math.round(rate));
  draw();
  return rate;
}

function roundUp(value) {
  const unit = 10 ** Math.floor(Math.log10(value));
  return [1, 2, 3, 4, 6, 8, 10].find((factor) => factor * unit >= value) * unit;
}

function draw() {
  const chart = byId("chart");
  const right = chart.clientWidth - MARGIN.right;
  const bottom = chart.clientHeight - MARGIN.bottom;
  const most = roundUp(Math.max(10, ...samples.map((sample) => sample.rate)));
  const x = (ago) => right - (ago / SECONDS) * (right - MARGIN.left);
  const y = (rate) => bottom - (rate / most) * (bottom - MARGIN.top);
  const label = (text, x, y, anchor) => svg("text", { x, y, "text-anchor": anchor }, text);

  chart.replaceChildren(
    ...[0, most / 2, most].flatMap((rate) => [
      svg("path", { class: "grid", d: `M${MARGIN.left} ${y(rate)}H${right}` }),
      label(compact(rate), MARGIN.left - 8, y(rate) + 4, "end"),
    ]),
    label(`${SECONDS} s ago`, x(SECONDS), bottom + 16, "start"),
    label(`${SECONDS / 2} s`, x(SECONDS / 2), bottom + 16, "middle"),
    label("now", x(0), bottom + 16, "end"),
  );
  if (samples.length > 0) {
    const line = "M" + samples.map(({ time, rate }) => `${x(last.time - time)} ${y(rate)}`).join("L");
    chart.append(
      svg("path", { class: "area", d: `${line}V${bottom}H${x(last.time - samples[0].time)}Z` }),
      svg("path", { class: "curve", d: line }),
    );
  }
}

addEventListener("resize", draw);
