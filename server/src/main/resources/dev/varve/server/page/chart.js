// The frame that the charts share.
import { compact } from "./text.js";

const MARGIN = { left: 44, right: 22, top: 8, bottom: 20 };

/** Draws the axes for a scale of x and for values up to `most`, and returns both scales with their ranges. */
export function frame(node, x, most) {
  const [right, bottom] = [node.clientWidth - MARGIN.right, node.clientHeight - MARGIN.bottom];
  const y = d3.scaleLinear([0, most], [bottom, MARGIN.top]).nice(2);
  x.range([MARGIN.left, Math.max(MARGIN.left + 1, right)]);
  layer(node, "x axis").attr("transform", `translate(0 ${bottom})`).call(d3.axisBottom(x).ticks(right / 110));
  layer(node, "y axis")
    .attr("transform", `translate(${MARGIN.left} 0)`)
    .call(d3.axisLeft(y).ticks(2).tickFormat(compact).tickSize(MARGIN.left - right));
  return { x, y };
}

/** Returns the group of a drawing that has some classes, which is made if needed. */
export function layer(node, classes) {
  return d3.select(node).selectAll(`g.${classes.replace(" ", ".")}`).data([0]).join("g").attr("class", classes);
}

/** Calls a function when a node's width has changed. */
export function onResize(node, redraw) {
  let width = 0;
  new ResizeObserver(() => {
    if (node.clientWidth > 0 && node.clientWidth !== width) {
      width = node.clientWidth;
      setTimeout(redraw);
    }
  }).observe(node);
}
