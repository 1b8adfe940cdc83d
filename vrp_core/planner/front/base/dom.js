// Elements are made here, and text only ever becomes a text node, so that a user's words stay words.

const SVG_TAGS = new Set(["svg", "path", "polyline", "polygon", "text"]);

// h("button.primary", { onclick }, "Save"). Children may be nested lists; false and null are skipped.
export function h(name, ...rest) {
  const [tag, ...classes] = name.split(".");
  const el = SVG_TAGS.has(tag)
    ? document.createElementNS("http://www.w3.org/2000/svg", tag)
    : document.createElement(tag);
  el.classList.add(...classes);
  for (const [key, value] of Object.entries(rest[0]?.constructor === Object ? rest.shift() : {})) {
    if (value === false || value == null) continue;
    if (key.startsWith("on")) el.addEventListener(key.slice(2), value);
    else if (key === "style")
      for (const pair of Object.entries(value)) el.style.setProperty(...pair);
    else if (key === "is") el.classList.add(...Object.keys(value).filter((own) => value[own]));
    else el.setAttribute(key, value === true ? "" : value);
  }
  el.append(...present(rest));
  return el;
}

const present = (children) => children.flat(Infinity).filter((child) => child || child === 0);

// Replaces the children. The keyboard stays on the control that takes the place of the one it was on.
export function fill(el, ...children) {
  const controls = () => [...el.querySelectorAll("button, input, select, summary")];
  const nameOf = (own) => own.getAttribute("aria-label") ?? own.name + own.textContent;
  const [active, at] = [document.activeElement, controls().indexOf(document.activeElement)];
  el.replaceChildren(...present(children));
  if (at < 0) return;
  const heir =
    [controls()[at], ...controls()].find((own) => own && nameOf(own) === nameOf(active)) ??
    controls()[at];
  (heir && !heir.disabled ? heir : el.closest("[tabindex], dialog"))?.focus({
    preventScroll: true,
  });
}

const ICONS = {
  undo: "M6 3 2 7l4 4M2 7h8a3.5 3.5 0 0 1 0 7H7",
  redo: "m10 3 4 4-4 4M14 7H6a3.5 3.5 0 0 0 0 7h3",
  lock: "M3.5 7h9v7h-9zM5.5 7V4.5a2.5 2.5 0 0 1 5 0V7",
  unlock: "M1.5 7h9v7h-9zM9 7V4a2.5 2.5 0 0 1 5 0v2",
  plus: "M8 3v10M3 8h10",
  minus: "M3 8h10",
  close: "m4 4 8 8M12 4l-8 8",
  fit: "M2 6V2h4M10 2h4v4M14 10v4h-4M6 14H2v-4",
  down: "m4 6 4 4 4-4",
  open: "M8 10V2M5 5l3-3 3 3M2 10v4h12v-4",
  save: "M8 2v8M5 7l3 3 3-3M2 10v4h12v-4",
  print: "M4 6V2h8v4M4 12H2V6h12v6h-2M4 10h8v4H4z",
  warning: "M8 2 1.5 14h13zM8 6.5v3.5M8 12v.1",
  more: "M3 8h.1M8 8h.1M13 8h.1",
};

export const icon = (name) =>
  h(
    `svg.icon.${name}`,
    { viewBox: "0 0 16 16", "aria-hidden": "true" },
    h("path", { d: ICONS[name] }),
  );

export const button = (words, onclick, more = {}) =>
  h("button", { type: "button", onclick, ...more }, words);

export const iconButton = (name, label, onclick, more = {}) =>
  h(
    "button.plain",
    { type: "button", onclick, "aria-label": label, title: label, ...more },
    icon(name),
  );

// `choices` are pairs of a value and its words.
export function select(choices, chosen, more = {}) {
  return h(
    "select",
    more,
    choices.map(([value, words]) => h("option", { value, selected: value === chosen }, words)),
  );
}

export const labelled = (words, control) => h("label.field", h("span", words), control);

export const colours = (vehicle) => ({ "--colour": vehicle.colour, "--ink": vehicle.ink });

export const badge = (vehicle) =>
  h("span.badge", { style: colours(vehicle), "aria-hidden": "true" }, vehicle.number);

export const counted = (count, noun, plural = `${noun}s`) =>
  `${count.toLocaleString("en")} ${count === 1 ? noun : plural}`;

export const sentence = (text) =>
  text[0].toUpperCase() + text.slice(1) + (/[.?!]$/.test(text) ? "" : ".");

export function told(app, time) {
  if (!app.scene.about.clock) return String(Number(time.toFixed(1)));
  const minutes = Math.round(time);
  const days = minutes === 1440 ? 0 : Math.floor(minutes / 1440);
  const two = (n) => String(n).padStart(2, "0");
  return `${two(Math.floor(minutes / 60) - 24 * days)}:${two(minutes % 60)}${days ? `+${days}` : ""}`;
}
