// One place, or several stops.

import { badge, button, counted, fill, h, icon, select, told } from "../base/dom.js";
import { edit, toggleLock } from "../base/keys.js";
import { shiftTurn } from "../timeline/view.js";
import { because, broken, facts, heading } from "./parts.js";

export function stopCard(app) {
  const node = app.nodes.get(app.view.ids[0]);
  const { vehicle, step } = app.visits.get(node.id) ?? {};
  const waiting = app.scene.totals.planned && app.waiting.get(node.id);
  const wait = step && Math.round(step.start - step.arrival);
  return [
    heading(app, node.title),
    node.address !== node.title && node.address && h("p.quiet", node.address),
    step &&
      h(
        "p.lead",
        badge(vehicle),
        `${vehicle.label}, stop ${step.turn}, at ${told(app, step.start)}`,
      ),
    waiting && because(waiting.reason),
    step && broken(vehicle.faults.filter((text) => text.includes(node.title))),
    node.kind === "stop" && mover(app, vehicle?.name),
    h(
      "div.actions",
      step && [
        button("Earlier", () => shiftTurn(app, -1)),
        button("Later", () => shiftTurn(app, 1)),
        lockButton(app),
      ],
    ),
    facts([
      ["Window", node.window],
      ["Waits", wait > 0 && `${wait}${app.scene.about.clock ? " min" : ""}`],
      ["Load", step?.part ? `${step.part} of ${node.load}` : node.load],
      ["Pickup", node.pickup],
      ["Loaded at", app.nodes.get(node.from)?.title],
      ["Needs", node.skills],
      ["Only by", node.pin],
      ["Phone", node.phone],
      ["Notes", node.notes],
      ...(node.extra ?? []),
      ["Id", node.id !== node.title && node.id],
    ]),
    h(
      "div.actions",
      button("Edit", () => edit(app)),
      app.scene.about.mapped &&
        button("Change place", () => app.set({ tool: { id: node.id }, pane: "map" })),
      deleteButton(app),
    ),
  ];
}

export function severalCard(app) {
  const ids = app.selectedStops;
  const names = app.view.ids.slice(0, 8).map((id) => app.nodes.get(id).title);
  return [
    heading(app, counted(app.view.ids.length, ids.length < app.view.ids.length ? "place" : "stop")),
    h("p.quiet", names.join(", ") + (app.view.ids.length > 8 ? ", …" : "")),
    ids.length > 0 && mover(app),
    h("div.actions", ids.length > 0 && lockButton(app), deleteButton(app)),
  ];
}

// Shows what the move would cost before it is made.
function mover(app, present) {
  const ids = app.selectedStops;
  const able = app.scene.vehicles.filter((vehicle) => !vehicle.off && !vehicle.locked);
  const choices = able.map(({ name, label }) => [
    name,
    name === present ? `${label}, at the best turn` : label,
  ]);
  const planned = ids.some((id) => app.visits.has(id));
  const choice = select(
    [["", "Give to…"], ...choices, ...(planned ? [["-", "No vehicle"]] : [])],
    "",
    { name: "vehicle", "aria-label": "Give to" },
  );
  const [quote, go] = [
    h("div.quote", { "aria-live": "polite" }),
    h("button", { disabled: true }, "Move"),
  ];
  const wish = () => ({ ids, vehicle: choice.value === "-" ? null : choice.value });

  choice.addEventListener("change", async () => {
    const asked = choice.value;
    go.disabled = !asked;
    fill(quote);
    const answer =
      asked && (await app.ask("preview", wish()).catch((error) => ({ broken: [error.message] })));
    if (answer && asked === choice.value)
      fill(
        quote,
        answer.cost && h("p.quiet", `That would mean ${answer.cost}.`),
        broken(answer.broken),
      );
  });
  function submit(event) {
    event.preventDefault();
    if (!choice.value) return;
    choice.closest(".card").focus(); // where the keys work again
    app.run("move", wish()).then(() => app.select(ids));
  }
  choice.addEventListener("keydown", (event) => event.key === "Enter" && submit(event));
  return [h("form.line", { onsubmit: submit }, choice, go), quote];
}

function lockButton(app) {
  const locked = app.selectedStops.every((id) => app.locked.has(id));
  return button([icon("lock"), locked ? "Unlock" : "Lock"], () => toggleLock(app), {
    title: "A locked stop stays with its vehicle",
  });
}

export const deleteButton = (app) =>
  button("Delete", () => app.run("delete", { ids: app.view.ids }), { is: { danger: true } });
