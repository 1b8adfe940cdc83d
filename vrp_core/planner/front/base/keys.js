// The keys that work anywhere in the page. The table and the timeline have their own arrows.

import { formDialog } from "../dialogs/form.js";
import { dialog } from "../dialogs/dialog.js";
import { h } from "./dom.js";

const KEYS = [
  ["/", "Search the stops"],
  ["↑ ↓ ← →", "Select in the table or on the timeline; with Shift in the table, select more"],
  ["Shift ← →", "On the timeline: give the stop an earlier or a later turn"],
  ["Shift ↑ ↓", "On the timeline: give it to the vehicle above or below"],
  ["T", "Go to the timeline"],
  ["M", "Move the selection to any vehicle"],
  ["L", "Lock or unlock the stops, or the route"],
  ["E", "Edit"],
  ["Ctrl Z, Ctrl Y", "Undo and redo"],
  ["Esc", "Select nothing"],
];

export function keysDialog(app) {
  const list = h(
    "dl.facts",
    KEYS.map(([keys, words]) => [h("dt", h("kbd", keys)), h("dd", words)]),
  );
  dialog(app, "Keyboard", { body: list });
}

export function toggleLock(app) {
  const [ids, vehicle] = [app.selectedStops, app.vehicles.get(app.view.vehicle)];
  if (vehicle) app.run("lock_route", { vehicle: vehicle.name, locked: !vehicle.locked });
  else if (ids.length)
    app.run("lock_stops", { ids, locked: !ids.every((id) => app.locked.has(id)) });
}

export function edit(app) {
  const [node, vehicle] = [app.nodes.get(app.view.ids[0]), app.vehicles.get(app.view.vehicle)];
  if (vehicle) formDialog(app, "type", vehicle.type);
  else if (app.view.ids.length === 1) formDialog(app, node.kind, node.id);
}

export function listenForKeys(app) {
  const plain = {
    "/": () => (
      app.set({ tab: "stops", pane: "side" }), app.root.querySelector("[type=search]").focus()
    ),
    t: () => (app.set({ pane: "timeline" }), app.root.querySelector(".timeline .scroller").focus()),
    m: () => app.root.querySelector(".card [name=vehicle]")?.focus(),
    l: () => toggleLock(app),
    e: () => edit(app),
    "?": () => keysDialog(app),
  };
  app.root.addEventListener("keydown", (event) => {
    event.stopPropagation();
    if (event.target.closest("dialog, [popover]")) return;
    const [key, typing] = [
      event.key.toLowerCase(),
      event.target.matches("input:not([type=checkbox])"),
    ];
    let act;
    if (key === "escape") act = () => (app.view.tool ? app.set({ tool: null }) : app.select());
    else if (typing || event.altKey) return;
    else if (event.ctrlKey || event.metaKey) {
      const command = { z: event.shiftKey ? "redo" : "undo", y: "redo" }[key];
      act = command && (() => app.run(command));
    } else if (!event.target.matches("select")) act = plain[key];
    if (act) event.preventDefault();
    act?.();
  });
}
