// The vehicle types and the depots, each a way into its form.

import { badge, button, fill, h, icon } from "../base/dom.js";
import { formDialog } from "../dialogs/form.js";

export function fleet(app) {
  const el = h("div.panel.padded", { role: "tabpanel" });
  const tile = (mark, name, about, open) =>
    h(
      "button.tile",
      { onclick: open, "aria-label": `Edit ${name}` },
      mark,
      h("span.what", h("b", name), h("small", about)),
    );
  const add = (words, kind) => button([icon("plus"), words], () => formDialog(app, kind));

  app.on(["fleet", "nodes", "vehicles", "about"], () => {
    const markOf = (type) => {
      const own = app.scene.vehicles.filter((vehicle) => vehicle.type === type);
      return own.length ? badge(own[0]) : h("span.badge.idle");
    };
    const ends = app.scene.nodes.filter((node) => node.kind !== "stop");
    fill(
      el,
      h("h3", "Vehicles"),
      app.scene.fleet.map((type, at) =>
        tile(markOf(at), type.name, type.about, () => formDialog(app, "type", at)),
      ),
      h("div.actions", add("Add a vehicle type", "type")),
      h("h3", "Depots, and places to start or end"),
      ends.map((node) => {
        const about = [node.address, node.window].filter(Boolean).join(" · ");
        return tile(h("span.badge.depot", node.kind[0].toUpperCase()), node.title, about, () =>
          formDialog(app, node.kind, node.id),
        );
      }),
      h("div.actions", add("Add a depot", "depot"), add("Add a place", "place")),
      h("h3", "Distances"),
      h("p.quiet", app.scene.about.measures),
      h(
        "div.actions",
        button("Settings and distances", () => formDialog(app, "day")),
      ),
    );
  });
  return el;
}
