// The lists beside the map, one at a time.

import { button, h } from "../base/dom.js";
import { fleet } from "./fleet.js";
import { methods } from "./methods.js";
import { stops } from "./stops.js";

export function side(app) {
  const panels = { stops: stops(app), fleet: fleet(app), methods: methods(app) };
  const names = Object.keys(panels);
  const tabs = names.map((tab) =>
    button(tab[0].toUpperCase() + tab.slice(1), () => app.set({ tab, tool: null }), {
      role: "tab",
    }),
  );
  app.on(["tab"], () => {
    names.forEach((name, at) => {
      tabs[at].setAttribute("aria-selected", name === app.view.tab);
      panels[name].hidden = name !== app.view.tab;
    });
  });
  return h("aside.side", h("div.tabs", { role: "tablist" }, tabs), Object.values(panels));
}
