// An address in doubt. Its stop is not planned until a person says where it is.

import { button, h } from "../base/dom.js";
import { because, heading } from "./parts.js";
import { deleteButton } from "./stop.js";

export function addressCard(app) {
  const { id, address, doubt, candidates, waits } = app.doubts.get(app.view.ids[0]);
  const { addressCredit } = app.scene.about;
  const typed = h("input", { value: address, "aria-label": "Address" });
  const lookUp = (event) => (
    event.preventDefault(), app.run("look_up", { id, address: typed.value })
  );
  const candidate = ([y, x, label], at) =>
    h(
      "button.tile",
      { onclick: () => app.run("place", { id, x, y }) },
      h("span.badge.doubt", "ABCDE"[at]),
      h("span.what", h("b", label), h("small", "Use this place")),
    );
  return [
    heading(app, app.nodes.get(id).title),
    h(
      "p.quiet.lead",
      `Address to check, ${app.scene.doubts.findIndex((own) => own.id === id) + 1} of ${app.doubts.size}`,
    ),
    addressCredit
      ? h("form.line", { onsubmit: lookUp }, typed, h("button", "Look up"))
      : h("p", address),
    waits ? h("p.quiet", "Looking it up…") : because(doubt),
    candidates.map(candidate),
    h(
      "div.actions",
      button("Place on the map", () => app.set({ tool: { id }, pane: "map" })),
      deleteButton(app),
    ),
    h("small", addressCredit),
  ];
}
