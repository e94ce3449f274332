// One vertex and its neighbours, who stand in two arcs so that their keys never overlap.
import { byId, get, printable, svg, whole } from "./dom.js";

const MOST = 40;
const ROW_HEIGHT = 26;

let shown = null;
let searches = 0;

export async function explore(key) {
  const search = ++searches;
  const side = (direction) => get("vertices/-/neighbors", { key, direction, limit: MOST });
  byId("key").value = key;
  const [found, problem] = await Promise.all([side("out"), side("in")]).then(
    ([outgoing, incoming]) => [{ key, outgoing, incoming }, ""],
    (error) => [null, error.status === 404 ? `No vertex has the key ${printable(key)}` : error.message],
  );
  if (search === searches) {
    shown = found;
    byId("hint").textContent = problem;
    draw();
  }
}

/** Takes from both directions in turn, so that neither crowds the other out. */
function pick({ outgoing, incoming }, most) {
  const [targets, sources] = [outgoing, incoming].map((page) => page.neighbors.map((n) => n.vertex));
  const picked = new Set();
  for (let i = 0; i < MOST; i++) {
    [targets[i], sources[i]].forEach((key) => key !== undefined && picked.size < most && picked.add(key));
  }
  const kind = (key) => (!sources.includes(key) ? "out" : targets.includes(key) ? "both" : "in");
  const order = ["in", "both", "out"];
  return [...picked]
    .map((key) => ({ key, kind: kind(key) }))
    .sort((a, b) => order.indexOf(a.kind) - order.indexOf(b.kind));
}

/** Cuts the middle out of a label until it fits: keys often differ only at one end. */
function fit(label, width) {
  const letters = [...label.textContent];
  for (let keep = Math.min(letters.length - 1, 60); keep > 2 && label.getComputedTextLength() > width; keep--) {
    const head = keep >> 1;
    label.textContent = `${letters.slice(0, head).join("")}…${letters.slice(head - keep).join("")}`;
  }
}

function vertex(drawing, key, attributes, dot, text, room) {
  const label = svg("text", text, printable(key));
  const group = svg("g", attributes, svg("title", {}, printable(key)), svg("circle", dot), label);
  drawing.append(group);
  fit(label, room);
  return group;
}

function draw() {
  const drawing = byId("drawing");
  drawing.replaceChildren();
  byId("legend").hidden = !shown || !document.body.classList.contains("directed");
  byId("degrees").textContent = "";
  if (!shown) {
    return;
  }
  const [cx, cy] = [drawing.clientWidth / 2, drawing.clientHeight / 2];
  const neighbors = pick(shown, Math.min(MOST, 2 * Math.floor((2 * cy - 40) / ROW_HEIGHT)));
  const half = Math.floor(neighbors.length / 2);
  [neighbors.slice(0, half), neighbors.slice(half)].forEach((column, right) =>
    column.forEach(({ key, kind }, row) => {
      const side = right ? 1 : -1;
      const dy = (row - (column.length - 1) / 2) * Math.min(48, (2 * cy - 40) / column.length);
      const dx = side * cx * 0.42 * Math.sqrt(1 - 0.85 * (dy / cy) ** 2);
      const path = `M${cx} ${cy}q${dx * 0.25} ${dy * 0.8} ${dx} ${dy}`;
      drawing.prepend(svg("path", { class: `link ${kind}`, d: path }));
      const node = vertex(
        drawing,
        key,
        { class: `neighbor ${kind}`, tabindex: 0, role: "button" },
        { cx: cx + dx, cy: cy + dy, r: 6 },
        { x: cx + dx + side * 10, y: cy + dy, "text-anchor": right ? "start" : "end" },
        cx - Math.abs(dx) - 12,
      );
      node.onclick = () => explore(key);
      node.onkeydown = (event) => event.key === "Enter" && explore(key);
    }),
  );
  const below = { x: cx, y: cy + 22, "text-anchor": "middle" };
  vertex(drawing, shown.key, { class: "centre" }, { cx, cy, r: 10 }, below, cx * 0.75);

  const [outgoing, incoming] = [shown.outgoing.total, shown.incoming.total];
  const degrees = byId("legend").hidden
    ? `degree ${whole(outgoing)}`
    : `${whole(outgoing)} out · ${whole(incoming)} in`;
  const all = Math.max(outgoing, incoming) <= MOST && pick(shown, 2 * MOST).length === neighbors.length;
  byId("degrees").textContent = all ? degrees : `${degrees} · ${neighbors.length} drawn`;
}

byId("search").onsubmit = (event) => {
  event.preventDefault();
  explore(byId("key").value);
};
addEventListener("resize", draw);
