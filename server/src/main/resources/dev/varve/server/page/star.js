// Draws a vertex with the sources of its edges on the left, and their targets on the right.
import { go, openVertex } from "./address.js";
import { layer } from "./chart.js";
import { follow } from "./dom.js";
import { actsOn, addVertex, head, svg } from "./drawing.js";
import { store } from "./panel.js";
import { compact, joined, printable, shortened } from "./text.js";

const ROW = 24;
const PIXELS_PER_CHARACTER = 8;

function create(spoke, length) {
  const group = d3.select(svg("g")).attr("class", `neighbor ${spoke.side}`);
  const edge = group.append("g").attr("class", "edge");
  ["hit", "link", "head"].forEach((name) => edge.append("path").attr("class", name));
  edge.append("text").attr("class", "note");
  edge.append("title");
  if (store.window) {
    const label = `The events ${spoke.side === "in" ? "from" : "to"} ${printable(spoke.vertex)}`;
    actsOn(edge, label, () => go({ other: spoke.vertex, side: spoke.side }));
  }
  addVertex(group, spoke.vertex, length, openVertex);
  return group.node();
}

/** Draws some sides, each with its name and its neighbours. */
export function drawStar(node, sides) {
  const width = node.clientWidth;
  const height = sides.length === 0 ? 0 : ROW * (1 + Math.max(4, ...sides.map(({ neighbors }) => neighbors.length)));
  const margin = Math.min(220, width / 4.2);
  const centre = [sides.length === 1 ? margin : width / 2, height / 2];
  const spokes = sides.flatMap(({ side, neighbors }) =>
    neighbors.map((neighbor, place) => {
      const end = [side === "in" ? margin : width - margin, height / 2 + ROW * (place - (neighbors.length - 1) / 2)];
      return { ...neighbor, side, end, sign: side === "in" ? -1 : 1 };
    }));
  const thickness = d3.scaleSqrt([0, d3.max(spokes, ({ weight }) => weight) || 1], [1, 5]).clamp(true);
  const length = Math.floor((margin - 10) / PIXELS_PER_CHARACTER);
  node.style.height = `${height}px`;

  const key = (spoke) => `${length} ${spoke.side} ${spoke.vertex}`;
  follow(layer(node, "spokes").node(), spokes, key, (spoke) => create(spoke, length), (child, spoke) => {
    const { end: [x, y], sign, weight, kinds = [] } = spoke;
    const [group, tip, bend] = [d3.select(child), [x - 8 * sign, y], (x + centre[0]) / 2];
    const curve = `${d3.linkHorizontal()({ source: centre, target: [bend, y] })}L${tip}`;
    group.selectAll(".hit, .link").attr("d", curve);
    group.select(".link").attr("stroke-width", weight === undefined ? 1.3 : thickness(weight));
    // All edges run from left to right, and each has its head beside the neighbour, where none hides another.
    group.select(".head").attr("d", store.directed ? head([0, y], sign > 0 ? tip : [x + 17, y]) : null);
    const room = Math.floor((Math.abs(x - bend) - 10) / (PIXELS_PER_CHARACTER - 2));
    const amount = weight !== undefined && compact(weight);
    const about = joined(amount, kinds.join(", "));
    group.select(".edge title").text(about && printable(about));
    const anchor = (inward) => (inward === sign > 0 ? "end" : "start");
    group.select(".note").attr("x", x - 22 * sign).attr("y", y - 9).attr("text-anchor", anchor(true))
      .text(amount && room < amount.length + 6 ? amount : about && shortened(about, Math.max(6, room)));
    group.select(".vertex").attr("transform", `translate(${x} ${y})`)
      .select("text").attr("x", 10 * sign).attr("text-anchor", anchor(false));
  });
  layer(node, "centre").selectAll("circle").data(sides.slice(0, 1)).join("circle")
    .attr("r", 10).attr("cx", centre[0]).attr("cy", centre[1]);
}
