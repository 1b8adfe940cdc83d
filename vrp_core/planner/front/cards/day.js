// With nothing selected: what needs attention, what has just changed, or what to do next.

import { badge, button, counted, h } from "../base/dom.js";
import { chooseFiles } from "../dialogs/files.js";
import { handOut } from "../dialogs/handout.js";
import { plan } from "../dialogs/plan.js";

const MOST = 30; // lines in a list

export function dayCard(app) {
  const { about, totals, doubts, faults, status } = app.scene;
  const stop = (id, ...words) =>
    h(
      "li",
      button([h("b", app.nodes.get(id).title), h("small", words)], () => app.select([id])),
    );
  const section = (title, items, line, tone) =>
    items.length > 0 && [
      h("h3", { is: { [tone]: tone } }, title),
      h(
        "ul.list.stacked",
        items.slice(0, MOST).map(line),
        items.length > MOST && h("li.quiet", `and ${items.length - MOST} more`),
      ),
    ];
  const labelOf = (name) => app.vehicles.get(name)?.label ?? name ?? "not planned";
  const missed =
    totals.planned && !status.searching
      ? app.scene.waiting.filter(([id, , required]) => required && !app.doubts.has(id))
      : [];
  const { handovers = [], reordered = [], untouched = [] } = status.changes ?? {};

  const attention = [
    about.estimated &&
      about.google &&
      h(
        "p.fault.mild",
        "Until you plan, Google's distances for some places are not known, and straight lines stand in.",
      ),
    section(
      `${counted(doubts.length, "address", "addresses")} to check`,
      doubts,
      ({ id, doubt }) => stop(id, doubt),
      "warn",
    ),
    section(
      counted(faults.length, "broken rule"),
      faults,
      ([vehicle, text]) =>
        h(
          "li",
          button(text, () => app.select([], { vehicle })),
        ),
      "bad",
    ),
    section(
      `${counted(missed.length, "stop")} not planned`,
      missed,
      ([id, reason]) => stop(id, reason),
      "bad",
    ),
  ].filter(Boolean);

  const route = (words) => (name) => {
    const vehicle = app.vehicles.get(name);
    return (
      vehicle &&
      h(
        "li",
        button([h("b", badge(vehicle), vehicle.label), h("small", words)], () =>
          app.select([], { vehicle: name }),
        ),
      )
    );
  };
  const changed = status.changes && [
    h("h3", "What changed"),
    !handovers.length && h("p.quiet", "No stop changed vehicle."),
    untouched.length > 0 &&
      h(
        "p.quiet",
        `Untouched: ${untouched.length > 8 ? counted(untouched.length, "route") : untouched.map(labelOf).join(", ")}.`,
      ),
    h(
      "ul.list.stacked",
      handovers
        .slice(0, MOST)
        .map(
          ([id, before, after]) =>
            app.nodes.has(id) &&
            stop(id, `${before ? labelOf(before) : "new"} → ${labelOf(after)}`),
        ),
      handovers.length > MOST && h("li.quiet", `and ${handovers.length - MOST} more`),
      reordered.slice(0, MOST).map(route("in another order")),
    ),
  ];
  return [attention, changed, !changed && next(app, attention.length > 0)];
}

function next(app, troubled) {
  const { about, totals } = app.scene;
  const go = button(about.example ? "Plan the example" : "Plan these stops", () => plan(app), {
    is: { primary: !about.example },
  });
  if (app.scene.status.searching)
    return h("p.quiet", "The routes show as they improve. Stop takes the best so far.");
  if (!totals.planned && about.example) {
    return [
      h("h2", "Start with your orders"),
      h(
        "p.quiet",
        "Drop a list of stops anywhere on this page, with a fleet, a matrix or an earlier plan if you have them.",
      ),
      h(
        "div.actions",
        button("Choose files", () => chooseFiles(app), { is: { primary: true } }),
        !about.estimated && go,
      ),
    ];
  }
  if (!totals.planned) return [h("h3", "Next"), h("p.quiet", about.measures), h("div.actions", go)];
  return [
    !troubled && h("h3.good", "Every rule is kept"),
    h(
      "p.quiet",
      about.google
        ? "Google's terms keep this plan off the map. Drag a stop on the timeline to change it."
        : "Drag a stop to another route or turn to see what that costs. Shift and drag on the map selects several.",
    ),
    h("p.quiet", "Lock what must stay, and plan again after a late order or a sick call."),
    h(
      "div.actions",
      button("Hand out the routes", () => handOut(app)),
    ),
  ];
}
