// Draws a path from top to bottom. A cycle's last arrow leads back to its start.
import { openVertex } from "./address.js";
import { addVertex, head, svg } from "./drawing.js";
import { joined, shortened, time, value } from "./text.js";

const [STEP, LEFT, TOP] = [52, 34, 12];

/** Returns the drawing of some events, or of edges, which have no time. */
export function drawChain(events, isCycle) {
  const keys = [...events.map(({ source }) => source), ...(isCycle ? [] : [events.at(-1).target])];
  const drawing = d3.select(svg("svg")).attr("class", "graph chain out").attr("role", "group")
    .attr("aria-label", isCycle ? "A cycle" : "A path").attr("height", STEP * events.length + (isCycle ? 0 : 2 * TOP));
  events.forEach(({ time: when, kind, weight }, place) => {
    const y = TOP + STEP * place;
    const returns = isCycle && place === events.length - 1;
    const tip = returns ? [LEFT - 8, TOP] : [LEFT, y + STEP - 8];
    drawing.append("path").attr("class", "link").attr("stroke-width", 2)
      .attr("d", returns ? `M${LEFT},${y}v${STEP / 2}H6V${TOP}L${tip}` : `M${LEFT},${y}L${tip}`);
    drawing.append("path").attr("class", "head").attr("d", head(returns ? [0, TOP] : [LEFT, y], tip));
    drawing.append("text").attr("class", "note").attr("x", LEFT + 12).attr("y", y + STEP / 2)
      .text(joined(when && time(when), kind && shortened(kind, 12), value(weight ?? "")));
  });
  keys.forEach((key, place) => {
    const group = drawing.append("g").attr("transform", `translate(${LEFT} ${TOP + STEP * place})`);
    addVertex(group, key, 32, openVertex).attr("x", 12);
  });
  return drawing.node();
}
