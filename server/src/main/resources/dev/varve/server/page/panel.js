// Keeps each part of the page in step with the address and with the store.
import { $, button, element, say } from "./dom.js";
import { whole } from "./text.js";

/** So much of a request's time is only the network's and the browser's. */
const FREE_MILLIS = 15;

/** The newest status of the service, which is empty until there is one. */
export const store = {};

const panels = [];

/**
 * Adds a panel to a node. `ask` returns its question, or nothing. `load` gets that and a signal, and returns an answer
 * with a version, for `show`. A panel that is `live` asks again after commits; any other says that it is old.
 */
export function panel(node, { ask, load, show, clear = () => {}, live = true }) {
  const problem = element("p", { className: "problem", role: "alert" });
  const age = element("span", {});
  const old = element("p", { className: "old note" }, age, " ", button("Refresh", () => fetchAnswer(own)));
  const own = { node, ask, load, show, clear, live, problem, age, old };
  const heading = $("h2", node);
  (heading?.parentNode === node && node.firstElementChild === heading ? heading : node.lastElementChild).after(problem);
  node.append(old);
  panels.push(own);
  return { reload: () => fetchAnswer(own) };
}

async function fetchAnswer(own) {
  own.request?.abort();
  const request = (own.request = new AbortController());
  const [question, version, start] = [own.ask(), store.version, performance.now()];
  own.node.ariaBusy = "true";
  try {
    const answer = question ? await own.load(question, request.signal) : undefined;
    request.signal.throwIfAborted();
    say(own.problem, "");
    (answer ? own.show : own.clear)(answer, question);
    own.version = question ? (answer?.version ?? version) : undefined;
  } catch (error) {
    if (!request.signal.aborted) {
      own.clear();
      say(own.problem, error.message);
      own.version = error.status < 429 ? version : -1;
    }
  } finally {
    if (own.request === request) {
      own.request = undefined;
      own.node.ariaBusy = "false";
      own.answered = performance.now();
      own.cost = own.answered - start - FREE_MILLIS;
      showAge(own);
    }
  }
}

function showAge(own) {
  const isOld = own.version >= 0 && own.version < store.version;
  own.old.classList.toggle("shown", isOld);
  say(own.age, isOld ? `As of version ${whole(own.version)}.` : "");
}

const isShown = (own) => own.node.checkVisibility();

/** Asks the questions that have changed, of the panels that are shown. */
export function update() {
  for (const own of panels.filter(isShown)) {
    const question = JSON.stringify([store.started, own.ask()]);
    if (question !== own.question) {
      own.question = question;
      own.version = undefined;
      fetchAnswer(own);
    }
    showAge(own);
  }
}

/**
 * Returns how long a panel rests, so that it hardly slows a stream of so many updates and commits a second. That is 5
 * to 100 times as long as its answer took. A fast stream also pays for a quick read, with smaller batches for a while.
 */
function restMillis(own, { updates, commits }) {
  const times = Math.min(100, Math.max(5, updates / 1000, commits / 2));
  return Math.max(times * own.cost, updates / 20);
}

/** Brings the live panels up to date. Unless the store is `idle`, it leaves out those that rest. */
export function refresh(idle, rates) {
  const isDue = (own) => own.live && !own.request && own.version < store.version && isShown(own);
  const due = document.hidden ? [] : panels.filter(isDue);
  due.filter((own) => idle || performance.now() - own.answered >= restMillis(own, rates)).forEach(fetchAnswer);
}
