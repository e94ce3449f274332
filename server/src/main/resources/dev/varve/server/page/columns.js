// The form that settles what a file leaves open.
import { $, element, field, fillTable } from "./dom.js";
import { store } from "./panel.js";

const YES_OR_NO = [["true", "yes"], ["false", "no"]];

/**
 * Shows the first rows of a refusal, and a field for each option that it names or that the store can take. Tells
 * whether the form has any of the former.
 */
export function askForColumns(form, { message, options = message, rows = [] }, given) {
  const [names = [], ...first] = rows;
  const columns = names.map((name, place) => [String(place + 1), `${place + 1} ${name}`.trim()]);
  const isNamed = (option) => new RegExp(`--${option}\\b(?!-)`).test(options);
  const fields = [
    ["source", "columns", columns, true],
    ["target", "columns", columns, true],
    ["weight", "weight", [...columns, ["none"]], store.weighted],
    ["time", "time", [...columns, ["now"]], store.window],
    ["kind", "kind", columns, store.window],
    ["op", "op", [...columns, ["none"]]],
    ["time-unit", "time-unit", ["d", "h", "m", "s", "ms", "us", "ns"].map((unit) => [unit]), store.window],
    ["time-format", "time-format"],
    ["delimiter", "delimiter"],
    ["comments", "comments"],
    ["header", "header", YES_OR_NO],
    ["bipartite", "bipartite", YES_OR_NO],
    ["undirected", "both-ways", [["both-ways", "in both directions"], ["as-written", "in one"]]],
  ].filter(([name, option, choices, usual]) =>
    choices?.length !== 0 && ((usual && rows.length > 0) || isNamed(option) || name in given));
  fillTable($("table", form), columns.map(([, text]) => text), first);
  $(".fields", form).replaceChildren(
    ...fields.map(([name, option, choices]) => {
      const required = isNamed(option) && !name.startsWith("time-");
      const label = field(name, { name, required }, choices && [["", required ? "choose" : "automatic"], ...choices]);
      label.lastChild.value = given[name] ?? "";
      return label;
    }),
    element("button", {}, "Load"),
  );
  // An earlier answer holds, also if this refusal shows no columns to choose from.
  const earlier = Object.entries(given).filter(([name]) => !form.elements[name]);
  $(".fields", form).append(...earlier.map(([name, value]) => element("input", { type: "hidden", name, value })));
  return fields.some(([, option]) => isNamed(option));
}

/** Returns the parameters of a request for the fields of that form. */
export function parameters({ source, target, undirected, ...others }) {
  return { columns: source && target && `${source},${target}`, ...(undirected && { [undirected]: true }), ...others };
}
