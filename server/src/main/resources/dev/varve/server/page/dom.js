// Builds the page's elements. Text only ever enters the page as a text node.

export const $ = (selector, within = document) => within.querySelector(selector);

/** Returns a new element. The properties are those of the DOM, such as className and onclick. */
export function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

export const button = (text, onclick) => element("button", { type: "button", className: "quiet", onclick }, text);

/** Returns a labelled input, or a choice among some pairs of value and text. */
export function field(label, properties, choices) {
  const control = choices
    ? element("select", properties, ...choices.map(([value, text = value]) => new Option(text, value)))
    : element("input", { autocomplete: "off", ...properties });
  return properties.type === "checkbox"
    ? element("label", { className: "check" }, control, ` ${label}`)
    : element("label", {}, `${label} `, control);
}

/** Returns the fields of a form that are filled in. */
export const filled = (form) => Object.fromEntries([...new FormData(form)].filter(([, value]) => value !== ""));

export function onSubmit(form, action) {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    action(filled(form));
  });
}

/** Sets a node's text, and leaves it alone if it is the same, so that a selection stays. */
export function say(node, text) {
  if (node.textContent !== text) {
    node.textContent = text;
  }
}

export function fillTable(table, names, rows) {
  const line = (tag, cells) => element("tr", {}, ...cells.map((cell) => element(tag, { className: "key" }, cell)));
  table.replaceChildren(
    element("thead", {}, line("th", names)),
    element("tbody", {}, ...rows.map((row) => line("td", row))),
  );
}

/** Scrolls to a card unless its start is in sight. */
export function reveal(card) {
  const { top } = card.getBoundingClientRect();
  if (top < 0 || top > innerHeight - 120) {
    card.scrollIntoView();
  }
}

let pressed = false;
const postponed = new Map();
addEventListener("pointerdown", () => (pressed = true), true);
for (const type of ["pointerup", "pointercancel"]) {
  addEventListener(type, () => setTimeout(release), true);
}

// A child that was kept only for its focus goes when that does.
addEventListener("focusout", () => setTimeout(() => $(".gone:not(:focus-within)")?.remove()));

function release() {
  pressed = false;
  postponed.forEach((update) => update());
  postponed.clear();
}

/**
 * Makes a node's children follow some items. Nothing moves while a pointer is down, so that its click lands. The
 * child that has the focus is neither moved nor removed, since either would take the focus away.
 */
export function follow(parent, items, key, create, update = () => {}) {
  if (pressed) {
    postponed.set(parent, () => follow(parent, items, key, create, update));
    return;
  }
  const old = new Map([...parent.children].map((child) => [child.dataset.key, child]));
  const focused = [...old.values()].find((child) => child.contains(document.activeElement));
  const children = items.map((item, place) => {
    const child = old.get(String(key(item))) ?? create(item);
    child.dataset.key = key(item);
    update(child, item, place);
    return child;
  });
  if (!focused) {
    parent.replaceChildren(...children);
    return;
  }
  [...old.values()].filter((child) => child !== focused).forEach((child) => child.remove());
  const place = children.indexOf(focused);
  focused.classList.toggle("gone", place < 0);
  focused.before(...children.slice(0, place < 0 ? undefined : place));
  focused.after(...(place < 0 ? [] : children.slice(place + 1)));
}
