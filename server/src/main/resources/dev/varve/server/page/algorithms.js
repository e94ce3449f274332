// The form in which an algorithm and its options are chosen.
import { place } from "./address.js";
import { get } from "./api.js";
import { element, field } from "./dom.js";
import { store } from "./panel.js";

const TIMED = ["earliest", "latest", "cycles"];
const SWITCHES = ["use-weights", "ties"];
const NUMBERS = ["iterations", "damping", "tolerance", "resolution", "samples", "seed", "hops", "above", "below"];

/** These start from all vertices, or from a sample, unless they are given a source. */
const WITHOUT_SOURCE = ["pagerank", "betweenness", "radii"];
const HINTS = {
  damping: "0.85", tolerance: "1e-6", resolution: "1", seed: "0", within: "any time", vector: '{"ada": 1}',
};

export const listAlgorithms = async (signal) => (await get("algorithms", {}, signal)).algorithms;

function option(algorithm, name, given) {
  if (name === "direction") {
    const label = field(name, { name }, [["", "out"], ["in"], ...(algorithm === "degree" ? [] : [["both"]])]);
    label.lastChild.value = given[name] ?? "";
    return label;
  } else if (SWITCHES.includes(name)) {
    return field(name.replace("-", " "), { name, type: "checkbox", value: "true", checked: name in given });
  }
  const needed = {
    source: !WITHOUT_SOURCE.includes(algorithm) && (place().vertex ?? ""),
    target: "",
    hops: algorithm === "cycles" && "4",
  }[name] ?? false;
  return field(name, {
    name,
    value: given[name] ?? (needed || ""),
    required: needed !== false,
    placeholder: needed !== false ? "required" : (HINTS[name] ?? ""),
    inputMode: NUMBERS.includes(name) ? "decimal" : "text",
  });
}

/** Fills a form with a choice of algorithms, the options of the chosen one, and some last controls. */
export function offer(form, algorithms, given, ...last) {
  const possible = algorithms.filter(({ algorithm }) => store.window || !TIMED.includes(algorithm));
  const choice = field("Algorithm", { name: "algorithm" },
    possible.map(({ algorithm, description }) => [algorithm, `${algorithm}: ${description}`]));
  const options = element("div", { className: "options" });
  const select = choice.lastChild;
  function showOptions(values) {
    const names = possible.find(({ algorithm }) => algorithm === select.value)?.parameters ?? [];
    const useful = names.filter((name) => name !== "use-weights" || store.weighted);
    options.replaceChildren(...useful.map((name) => option(select.value, name, values)));
  }
  select.value = given.algorithm;
  select.onchange = () => showOptions({});
  showOptions(given);
  form.replaceChildren(choice, options, ...last);
}

/** Returns the body of a request for the fields of such a form. A vector is typed as JSON. */
export function body(fields) {
  try {
    return { ...fields, ...(fields.vector && { vector: JSON.parse(fields.vector) }) };
  } catch {
    throw Object.assign(new Error(`A vector has a number for each key, as in ${HINTS.vector}`), { status: 400 });
  }
}
