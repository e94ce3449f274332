// One vertex with its heaviest neighbours, a page at a time.
import { go, place, reading } from "./address.js";
import { downloads, get } from "./api.js";
import { onResize } from "./chart.js";
import { $, button, element, follow, reveal, say } from "./dom.js";
import { panel, store } from "./panel.js";
import { drawStar } from "./star.js";
import { printable, whole } from "./text.js";

const PAGE = 20;
const LIST = "vertices/-/neighbors";
const WORDS = { in: "sources", out: "targets" };

let sides = [];
let drawn;

const skipped = (side) => Number(place()[side] ?? 0);
const word = (side) => (store.directed ? WORDS[side] : "neighbours");

function pager({ side }) {
  const turn = (pages) => () => go({ [side]: Math.max(0, skipped(side) + pages * PAGE) || undefined });
  return element("div", { className: "pager", role: "group", ariaLabel: `Pages of ${word(side)}` },
    button("Previous", turn(-1)), element("span", { className: "note" }), button("Next", turn(1)));
}

function showPage(node, { side, neighbors, total, next }) {
  const range = neighbors.length === 0 ? "none" : `${skipped(side) + 1}–${skipped(side) + neighbors.length}`;
  const shown = neighbors.length === total ? "" : `${range} of `;
  say($("span", node), `${shown}${whole(total)} ${word(side)}`);
  node.firstChild.disabled = skipped(side) === 0;
  node.lastChild.disabled = !next;
}

function show(answer) {
  sides = answer?.sides ?? [];
  const { vertex } = place();
  say($("#name"), vertex === undefined ? "Neighbourhood" : printable(vertex));
  say($("#degrees"), answer && store.weighted ? "heaviest first" : "");
  $("#hint").hidden = vertex !== undefined;
  // The neighbour that was clicked must not be kept for its focus, since it is not this vertex's.
  if (vertex !== drawn && $("#drawing").contains(document.activeElement)) {
    $("#drawing").focus({ preventScroll: true });
  }
  drawStar($("#drawing"), sides);
  if (vertex !== drawn && vertex !== undefined) {
    reveal($("#vertex"));
  }
  drawn = vertex;
  follow($("#sides"), sides, ({ side }) => side, pager, showPage);
  const queries = sides.map(({ side }) => ({ key: vertex, direction: side, ...reading() }));
  follow($("#lists"), queries, JSON.stringify, (query) => downloads(word(query.direction), LIST, query));
}

panel($("#vertex"), {
  ask: () => place().vertex !== undefined && { key: place().vertex, ...reading(), in: place().in, out: place().out },
  async load({ key }, signal) {
    const side = async (direction) => {
      const query = { key, direction, limit: PAGE, after: skipped(direction), ...reading() };
      return { side: direction, ...(await get("vertices/-/heaviest", query, signal)) };
    };
    const found = await Promise.all((store.directed ? ["in", "out"] : ["out"]).map(side));
    return { sides: found, version: d3.min(found, ({ version }) => version) };
  },
  show,
  clear: () => show(undefined),
});

onResize($("#drawing"), () => drawStar($("#drawing"), sides));
