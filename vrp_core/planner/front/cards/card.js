// The column beside the map. It tells of what is selected, or else of the day.

import { fill, h } from "../base/dom.js";
import { addressCard } from "./address.js";
import { dayCard } from "./day.js";
import { severalCard, stopCard } from "./stop.js";
import { vehicleCard } from "./vehicle.js";

export function card(app) {
  const el = h("section.card", { "aria-label": "Details", tabindex: -1 });
  const spoken = h("p.unseen", { "aria-live": "polite" });
  let [changes, inDoubt] = [null, null];

  app.on(["routes", "ids", "faults", "status", "about", "totals"], (changed) => {
    const same =
      changes ===
      (changes = JSON.stringify([app.scene.status.changes, app.scene.status.searching]));
    if (
      same &&
      changed.length &&
      changed.every((name) => !["routes", "ids", "faults", "about", "totals"].includes(name))
    )
      return;
    const { ids, vehicle } = app.view;
    // An address that has just been settled leads on to the next.
    const settled = inDoubt && ids[0] === inDoubt && !app.doubts.has(inDoubt);
    inDoubt = ids.length === 1 && app.doubts.has(ids[0]) ? ids[0] : null;
    if (settled && app.doubts.size) return app.select([app.scene.doubts[0].id]);

    const kind = vehicle
      ? vehicleCard
      : inDoubt
        ? addressCard
        : ids.length > 1
          ? severalCard
          : ids.length
            ? stopCard
            : dayCard;
    fill(el, kind(app));
    el.classList.toggle("selected", kind !== dayCard);
    if (changed.includes("ids")) {
      el.scrollTop = 0;
      spoken.textContent =
        kind === dayCard
          ? ""
          : [...el.querySelectorAll("h2, .lead")]
              .map((own) => own.lastChild.textContent)
              .join(". ");
    }
  });
  return [el, spoken];
}
