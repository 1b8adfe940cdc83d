// Puts the page together. Each part draws itself from app.scene, and changes things through app.run.

import { bar, strip } from "./bar.js";
import { App } from "./base/app.js";
import { h } from "./base/dom.js";
import { listenForKeys } from "./base/keys.js";
import { card } from "./cards/card.js";
import { acceptFiles } from "./dialogs/files.js";
import { mapView } from "./map/view.js";
import { side } from "./side/side.js";
import { timeline } from "./timeline/view.js";

export async function start(model, el) {
  // The classes keep a notebook from setting "$5" as a formula, and the attribute its keys away.
  const root = h("div.vrp.tex2jax_ignore.mathjax_ignore", {
    "data-lm-suppress-shortcuts": true,
    tabindex: -1,
  });
  el.append(root);
  const app = new App(model, root);
  await app.ask();

  const parts = [bar, strip, side, mapView, timeline, card, paneSwitch].map((part) => part(app));
  root.append(h("div.page", ...parts));
  acceptFiles(app);
  listenForKeys(app);
  app.on(["about", "totals"], () => {
    root.classList.toggle("no-map", !app.scene.about.mapped);
    if (!app.scene.about.mapped && app.view.pane === "map") app.set({ pane: "timeline" });
  });
  app.drawAll();
  return () => app.close();
}

// A phone shows one pane at a time.
function paneSwitch(app) {
  const panes = { map: "Map", timeline: "Timeline", side: "Lists", card: "Summary" };
  const buttons = Object.entries(panes).map(([pane, words]) =>
    h(
      "button",
      { "data-pane": pane, onclick: () => (pane === "card" && app.select(), app.set({ pane })) },
      words,
    ),
  );
  app.on(["pane"], () => {
    app.root.dataset.pane = app.view.pane;
    for (const button of buttons)
      button.setAttribute("aria-pressed", button.dataset.pane === app.view.pane);
  });
  return h("nav.panes", { "aria-label": "Panes" }, buttons);
}
