// One vehicle and its route.

import { badge, button, h, icon, told } from "../base/dom.js";
import { edit, toggleLock } from "../base/keys.js";
import { handOut } from "../dialogs/handout.js";
import { broken, facts, heading } from "./parts.js";

export function vehicleCard(app) {
  const vehicle = app.vehicles.get(app.view.vehicle);
  const shift = app.shiftOf(vehicle.name);
  const state = vehicle.off
    ? "Taken out for today."
    : vehicle.locked
      ? "Locked: planning leaves this route as it is."
      : "";
  const stop = (step) =>
    h(
      "li",
      button([h("span.time", told(app, step.start)), app.nodes.get(step.id).title], () =>
        app.select([step.id]),
      ),
    );
  return [
    heading(app, badge(vehicle), vehicle.label),
    h("p.quiet.lead", state || app.scene.fleet[vehicle.type].about),
    broken(vehicle.faults),
    h(
      "div.actions",
      shift &&
        button([icon("lock"), vehicle.locked ? "Unlock route" : "Lock route"], () =>
          toggleLock(app),
        ),
      button(vehicle.off ? "Bring back" : "Take out", () =>
        app.run("take_out", { vehicle: vehicle.name, out: !vehicle.off }),
      ),
      button("Edit", () => edit(app)),
    ),
    shift && [
      facts([
        ["Shift", `${told(app, shift.leaves)}–${told(app, shift.ends)}, ${shift.time}`],
        ["Break", shift.rest?.map((time) => told(app, time)).join("–")],
        ["Load", shift.load],
        ["Distance", shift.distance],
        ["Cost", shift.cost],
      ]),
      h("ol.list", shift.steps.filter((step) => step.role === "stop").map(stop)),
      h(
        "div.actions",
        button([icon("print"), "Driver's page"], () => handOut(app, vehicle.name)),
      ),
    ],
  ];
}
