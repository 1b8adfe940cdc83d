// The other days that this computer keeps.

import { button, counted, fill, h } from "../base/dom.js";
import { dialog } from "./dialog.js";

export function earlierDays(app) {
  const body = h("div");
  const box = dialog(app, "Earlier days", { body });
  const attempt = (command, key, then) =>
    app.ask(command, { key }).then(then, (error) => box.say(error.message));

  function line({ key, name, date, stops, saved }) {
    const when = new Date(1000 * saved).toLocaleString(undefined, {
      dateStyle: "medium",
      timeStyle: "short",
    });
    const forget = button(
      "Delete",
      () => {
        if (forget.textContent === "Delete") forget.textContent = "Delete for good";
        else attempt("forget", key, draw);
      },
      { is: { danger: true } },
    );
    const about = h(
      "span.what",
      h("b", [name || "Unnamed", date].filter(Boolean).join(", ")),
      h("small", `${counted(stops, "stop")} · last changed ${when}`),
    );
    return h(
      "div.line",
      h("button.tile", { onclick: () => attempt("open_earlier", key, box.close) }, about),
      forget,
    );
  }

  async function draw() {
    const days = await app.ask("earlier_days");
    fill(
      body,
      days.map(line),
      h(
        "p.quiet",
        "A day stays here, on this computer and for you alone, for 90 days after its last change.",
      ),
    );
  }
  draw();
}
