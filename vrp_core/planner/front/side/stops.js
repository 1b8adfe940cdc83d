// The table of stops, to search and to select in.

import { badge, button, counted, fill, h, icon, told } from "../base/dom.js";
import { pressStop } from "../base/drag.js";
import { rows } from "../base/rows.js";
import { formDialog } from "../dialogs/form.js";

const ROW = 46; // pixels, as in side.css

// Without case or accents, so that "toolo" finds Töölö.
const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

export function stops(app) {
  const search = h("input", {
    type: "search",
    placeholder: "Search",
    "aria-label": "Search the stops",
    oninput: () => refresh(),
  });
  const scroller = h("div.scroller", {
    tabindex: 0,
    role: "listbox",
    "aria-label": "Stops",
    "aria-multiselectable": "true",
  });
  const [count, prefix, texts] = [
    h("p.count"),
    `stop-${Math.random().toString(36).slice(2)}`,
    new WeakMap(),
  ];
  const list = rows(app, scroller, ROW, entry);
  let found = [];

  function refresh() {
    const words = plain(search.value).split(/\s+/).filter(Boolean);
    const matches = (node) => {
      if (!texts.has(node))
        texts.set(
          node,
          plain(
            [
              node.id,
              node.title,
              node.address,
              node.phone,
              node.notes,
              node.extra?.map((pair) => pair[1]),
            ].join(" "),
          ),
        );
      const text = `${texts.get(node)} ${plain(app.visits.get(node.id)?.vehicle.label ?? (node.kind === "stop" ? "not planned" : node.kind))}`;
      return words.every((word) => text.includes(word));
    };
    found = words.length ? app.scene.nodes.filter(matches) : app.scene.nodes;
    const all = button(
      "Select them",
      () =>
        app.select(
          found.map((node) => node.id),
          { from: "table" },
        ),
      { is: { link: true } },
    );
    fill(
      count,
      words.length > 0 && [counted(found.length, "match", "matches"), found.length > 1 && all],
    );
    list.show(found);
  }

  function entry(node, at) {
    const [visit, picked] = [app.visits.get(node.id), app.view.ids.includes(node.id)];
    const missed = app.scene.totals.planned && app.waiting.get(node.id)?.required;
    const [mark, words] = app.doubts.has(node.id)
      ? ["doubt", "?"]
      : node.kind !== "stop"
        ? ["depot", node.kind[0].toUpperCase()]
        : missed
          ? ["missed", "!"]
          : ["idle", ""];
    const options = {
      id: `${prefix}-${at}`,
      role: "option",
      "aria-selected": String(picked),
      "data-id": node.id,
    };
    return h(
      "div.entry",
      { ...options, onpointerdown: (press) => pressStop(app, press, node.id, "table") },
      visit ? badge(visit.vehicle) : h(`span.badge.${mark}`, words),
      h(
        "div.what",
        h("b", app.locked.has(node.id) && icon("lock"), node.title),
        h(
          "small",
          (node.address !== node.title && node.address) || (node.load && `Load ${node.load}`),
        ),
      ),
      h(
        "div.when",
        h(
          "span",
          { is: { bad: visit?.step.late } },
          visit && [h("small", visit.vehicle.label), " ", told(app, visit.step.start)],
        ),
        h("small", node.window),
      ),
    );
  }

  const cursor = () => found.findIndex((node) => node.id === app.view.ids.at(-1));
  function key(event) {
    const inList = event.target === scroller;
    const by = {
      ArrowDown: 1,
      ArrowUp: -1,
      PageDown: 10,
      PageUp: -10,
      ...(inList ? { End: Infinity, Home: -Infinity } : { Enter: 0 }),
    }[event.key];
    if (by === undefined || !found.length) return;
    event.preventDefault();
    const { id } = found[inList ? Math.min(Math.max(cursor() + by, 0), found.length - 1) : 0];
    app.select(event.shiftKey ? [...app.view.ids.filter((own) => own !== id), id] : [id]);
    scroller.focus();
  }
  search.addEventListener("keydown", key);
  scroller.addEventListener("keydown", key);
  scroller.append(list.el);

  app.on(["routes", "totals"], refresh);
  app.on(["ids"], () => {
    list.show();
    const at = cursor();
    if (at >= 0 && app.view.from !== "table") list.reveal(at);
    scroller.setAttribute("aria-activedescendant", at < 0 ? "" : `${prefix}-${at}`);
  });
  const add = button([icon("plus"), "Add stop"], () => formDialog(app, "stop"));
  return h("div.panel.stops", { role: "tabpanel" }, h("div.tools", search, add), count, scroller);
}
