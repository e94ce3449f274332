// Lists the entries of a result, each of which opens its vertex.
import { openVertex } from "./address.js";
import { $, element, follow, say } from "./dom.js";
import { printable, time, value } from "./text.js";

function row({ vertex }) {
  const parts = [["key", printable(vertex)], ["bar", ""], ["note", ""]];
  const spans = parts.map(([className, text]) => element("span", { className }, text));
  const open = element("button", { title: printable(vertex), onclick: () => openVertex(vertex) }, ...spans);
  return element("li", {}, open);
}

/** Shows the values of a result in a list. */
export function showValues(list, { algorithm, values = [] } = {}) {
  const areTimes = algorithm === "earliest" || algorithm === "latest";
  const size = (entry) => entry.size ?? entry.value;
  const most = d3.max(values, size);
  const text = (entry) =>
    entry.size !== undefined ? `${value(entry.size)} with the label ${printable(entry.value)}`
      : areTimes && typeof entry.value === "number" ? time(entry.value * 1000) : (value(entry.value) ?? "");
  follow(list, values, (entry) => entry.vertex, row, (item, entry) => {
    $(".bar", item).style.width = `${size(entry) > 0 && !areTimes ? (100 * size(entry)) / most : 0}%`;
    say($(".note", item), text(entry));
  });
}
