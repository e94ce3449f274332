// What the drawings share: arrows, and vertices that can be opened.
import { printable, shortened } from "./text.js";

const HEAD = 8;

export const svg = (tag) => document.createElementNS("http://www.w3.org/2000/svg", tag);

/** Makes a group act like a button, for the pointer and the keyboard. */
export function actsOn(group, label, action) {
  group.attr("tabindex", 0).attr("role", "button").attr("aria-label", label).on("click", action);
  group.on("keydown", (event) => {
    if (event.key === "Enter" || event.key === " ") {
      event.preventDefault();
      action();
    }
  });
  return group;
}

/** Returns the path of an arrow's head whose tip is at a point, and which comes from another. */
export function head([fromX, fromY], [x, y]) {
  const angle = Math.atan2(y - fromY, x - fromX);
  const barb = (turn) => [x - HEAD * Math.cos(angle + turn), y - HEAD * Math.sin(angle + turn)];
  return `M${barb(0.45)}L${x},${y}L${barb(-0.45)}Z`;
}

/** Adds a vertex's dot and name to a group, and returns the name. */
export function addVertex(group, key, length, open) {
  const vertex = actsOn(group.append("g").attr("class", "vertex"), printable(key), () => open(key));
  vertex.append("title").text(printable(key));
  vertex.append("circle").attr("r", 6);
  return vertex.append("text").text(shortened(key, length));
}
