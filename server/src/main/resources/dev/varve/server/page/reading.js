// The timeline and the filter, which set the reading for all that the page shows.
import { go, place, reading } from "./address.js";
import { get } from "./api.js";
import { frame, layer, onResize } from "./chart.js";
import { $, field, follow, onSubmit, say } from "./dom.js";
import { panel, store } from "./panel.js";
import { joined, printable, time, whole } from "./text.js";

const [chart, form] = [$("#timeline"), $("#filter")];
const UNIT_MILLIS = { ms: 1, s: 1e3, m: 6e4, h: 36e5, d: 864e5 };

let shown;
let brushing = false;

const joinKinds = (kinds) => kinds.map((kind) => kind.replace(/[\\,]/g, "\\$&")).join(",") || undefined;
const splitKinds = (list = "") => (list.match(/(\\.|[^,])+/gs) ?? []).map((kind) => kind.replace(/\\([\\,])/g, "$1"));

/** Another reading has other neighbours, so their pages start again. */
const read = (changes) => go({ ...changes, in: undefined, out: undefined });

/** Returns the milliseconds of an end of the range, as far as the page can tell. */
function millis(text) {
  const ago = /^-([\d.]+)(ms|[smhd])$/.exec(text);
  if (ago) {
    return Date.parse(store.clock) - ago[1] * UNIT_MILLIS[ago[2]];
  }
  return /^\d{9,10}$/.test(text) ? text * 1000 : Date.parse(text.replace(/[T ][\d:.]+$/, "$&Z"));
}

function draw() {
  if (brushing || chart.clientWidth === 0) {
    return;
  }
  const { events = [], from = 0, stepSeconds = 1 } = shown ?? {};
  const at = (step) => new Date(from).getTime() + step * stepSeconds * 1000;
  const times = d3.scaleUtc().domain([at(0), at(Math.max(1, events.length))]);
  const { x, y } = frame(chart, times, Math.max(2, ...events));
  const height = (count) => Math.max(1, y(0) - y(count));
  layer(chart, "bars")
    .selectAll("rect")
    .data(events.map((count, step) => ({ count, step })).filter(({ count }) => count > 0))
    .join("rect")
    .attr("x", ({ step }) => x(at(step)))
    .attr("width", 0.85 * (x(at(1)) - x(at(0))))
    .attr("y", ({ count }) => y(0) - height(count))
    .attr("height", ({ count }) => height(count))
    .attr("aria-label", ({ count, step }) => `${time(at(step))}: ${whole(count)}`);

  const brush = d3.brushX().extent([[x.range()[0], 0], [x.range()[1], y(0)]]);
  const step = (pixel, round) => round((x.invert(pixel) - at(0)) / (at(1) - at(0)));
  // An end that touches the timeline's stays open, so that it follows the window.
  const bound = (index) => (index > 0 && index < events.length ? new Date(at(index)).toISOString() : undefined);
  brush.on("start end", ({ type, selection, sourceEvent }) => {
    brushing = type === "start" && Boolean(sourceEvent);
    if (type === "end" && sourceEvent) {
      const [left, right] = selection ?? x.range();
      read({ from: bound(step(left, Math.floor)), to: bound(step(right, Math.ceil)) });
    }
  });
  const ends = [place().from, place().to];
  const pixels = ends.map((end, side) => (end ? x.clamp(true)(millis(end)) : x.range()[side]));
  layer(chart, "brush").call(brush).call(brush.move, ends.some(Boolean) && pixels[0] <= pixels[1] ? pixels : null);
}

function showFilter() {
  for (const name of ["from", "to", "min-weight"]) {
    form.elements[name].value = place()[name] ?? "";
  }
  showKinds();
  draw();
}

function showKinds() {
  const chosen = splitKinds(place().kinds);
  const kinds = [...new Set([...(shown?.kinds ?? []), ...chosen])].sort();
  $("#kinds").hidden = kinds.length === 0;
  follow($("#kinds div"), kinds, (kind) => kind,
    (kind) => field(printable(kind), { type: "checkbox", value: kind, onchange: () => form.requestSubmit() }),
    (label, kind) => ($("input", label).checked = chosen.includes(kind)));
}

function show(timeline) {
  shown = timeline;
  say($("#window"), !store.window ? "" : joined(
    `window ${store.window}`,
    store.clock && `clock ${time(store.clock).slice(0, 19)} UTC`,
    store.late > 0 && `${whole(store.late)} late`,
  ));
  showKinds();
  draw();
}

panel($("#reading"), {
  ask: () => store.window && reading("from", "to"),
  load: (asked, signal) => get("timeline", { ...asked, steps: 360 }, signal),
  show,
  clear: () => show(undefined),
});

onSubmit(form, ({ from, to, "min-weight": least }) => {
  const kinds = [...form.querySelectorAll("#kinds :checked")].map((box) => box.value);
  read({ from, to, "min-weight": least, kinds: joinKinds(kinds) });
});
$("#whole").onclick = () => read({ from: undefined, to: undefined, "min-weight": undefined, kinds: undefined });
addEventListener("hashchange", showFilter);
onResize(chart, draw);
showFilter();
