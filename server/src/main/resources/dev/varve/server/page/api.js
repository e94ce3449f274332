// Calls the service's documented routes.
import { button, element } from "./dom.js";

const FORMATS = ["csv", "tsv", "jsonl", "parquet"];

function url(route, query) {
  return `v1/${route}?${new URLSearchParams(Object.entries(query).filter(([, value]) => value !== undefined))}`;
}

/** Returns a route's response, or throws an error that has the members of the refusal and its status. */
export async function call(method, route, query = {}, { body, signal, keepalive, gzipped } = {}) {
  const token = sessionStorage.getItem("token");
  const headers = {
    ...(token && { Authorization: `Bearer ${token}` }),
    ...(gzipped && { "Content-Encoding": "gzip" }),
  };
  const response = await fetch(url(route, query), { method, headers, body, signal, keepalive }).catch((cause) => {
    throw signal?.aborted ? cause : new Error("The service does not answer.");
  });
  if (!response.ok) {
    const refusal = await response.json().catch(() => ({ error: response.statusText }));
    throw Object.assign(new Error(refusal.error), refusal, { status: response.status });
  }
  return response;
}

export const get = async (route, query, signal) => (await call("GET", route, query, { signal })).json();
export const post = async (route, body) => (await call("POST", route, {}, { body: JSON.stringify(body) })).json();
export const remove = (route) => call("DELETE", route, {}, { keepalive: true });

/** Returns the rows of a table, and its response. Integers that a number would round stay text. */
export async function table(route, query, signal) {
  const response = await call("GET", route, { ...query, format: "jsonl" }, { signal });
  const exact = (name, value, context) =>
    Number.isInteger(value) && !Number.isSafeInteger(value) && name !== "weight" ? (context?.source ?? value) : value;
  const lines = (await response.text()).split("\n").filter((line) => line);
  return { rows: lines.map((line) => JSON.parse(line, exact)), headers: response.headers };
}

/** Returns buttons that save a route's table. Only without a token can the browser stream it to the disk itself. */
export function downloads(name, route, query) {
  const problem = element("span", { className: "problem", role: "alert" });
  async function save(format) {
    const asked = { ...query, format };
    const blob = sessionStorage.getItem("token") && (await (await call("GET", route, asked)).blob());
    if (!blob) {
      // The browser would not say why a download fails, so this looks at the start of the table first.
      await (await call("GET", route, { ...query, format: "tsv" })).body.cancel();
    }
    const href = blob ? URL.createObjectURL(blob) : url(route, asked);
    element("a", { href, download: `${name}.${format}` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }
  const attempt = (format) => save(format).then(() => "", (error) => error.message);
  const buttons = FORMATS.map((format) => button(format, async () => (problem.textContent = await attempt(format))));
  return element("div", { className: "downloads", role: "group", ariaLabel: `Download ${name}` },
    `Download ${name}`, ...buttons, problem);
}
