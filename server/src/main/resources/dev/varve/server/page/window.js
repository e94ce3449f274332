// The store's clock, its window, and the events of each step.

import { byId, compact, svg, whole } from "./dom.js";

const MARGIN = { left: 44, right: 2, top: 8, bottom: 20 };
const LEAST_STEPS = 10;

const text = (millis) => new Date(millis).toISOString().replace("T", " ").replace(/\.000Z|Z/, "");

/** Takes a status, which has a window only if the store keeps time. */
export function showWindow(status) {
  byId("time").hidden = !status.window;
  if (!status.window) {
    return;
  }
  byId("window").textContent = [
    `window ${status.window} in steps of ${status.step}`,
    status.clock ? `clock ${text(Math.floor(Date.parse(status.clock) / 1000) * 1000)} UTC` : "no events yet",
    ...(status.late > 0 ? [`${whole(status.late)} late`] : []),
  ].join(" · ");
  if (status.clock) {
    draw(status.steps, Date.parse(status.clock), 1000 * status.stepSeconds);
  }
}

function draw(steps, clock, length) {
  const chart = byId("steps");
  const right = chart.clientWidth - MARGIN.right;
  const bottom = chart.clientHeight - MARGIN.bottom;
  const end = (Math.floor(clock / length) + 1) * length;
  const start = Math.min(end - LEAST_STEPS * length, ...steps.map(({ from }) => Date.parse(from)));
  const most = Math.max(1, ...steps.map(({ events }) => events));
  const x = (time) => MARGIN.left + ((time - start) / (end - start)) * (right - MARGIN.left);
  const label = (words, x, y, anchor) => svg("text", { x, y, "text-anchor": anchor }, words);
  chart.replaceChildren(
    svg("path", { class: "grid", d: `M${MARGIN.left} ${bottom}H${right}M${MARGIN.left} ${MARGIN.top}H${right}` }),
    label(compact(most), MARGIN.left - 8, MARGIN.top + 4, "end"),
    label("0", MARGIN.left - 8, bottom + 4, "end"),
    label(text(start), MARGIN.left, bottom + 16, "start"),
    label(text(end), right, bottom + 16, "end"),
    ...steps.map(({ from, events }) => {
      const height = Math.max(1, (events / most) * (bottom - MARGIN.top));
      const bar = { x: x(Date.parse(from)), y: bottom - height, width: 0.85 * (x(start + length) - x(start)), height };
      return svg("rect", bar, svg("title", {}, `${text(Date.parse(from))}: ${whole(events)} events`));
    }),
  );
}
