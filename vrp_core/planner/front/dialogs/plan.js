// Starting a search, and the ways to plan other than the usual one.

import { button, h, labelled } from "../base/dom.js";
import { dialog } from "./dialog.js";

export function plan(app, wish = {}) {
  app.select();
  return paying(app, "plan", { seconds: app.view.seconds, ...wish });
}

// Runs a command that may have to ask Google, whose bill is agreed first.
export async function paying(app, command, args = {}) {
  const { billed } = (await app.run(command, args)) ?? {};
  if (!billed) return;
  const agree = () => (box.close(), paying(app, command, { ...args, agreed: billed }));
  const box = dialog(app, "Distances from Google", {
    body: h("p", `Google will bill ${billed.toLocaleString("en")} elements.`),
    foot: [
      h("span.gap"),
      button("Cancel", () => box.close()),
      button("Go ahead", agree, { is: { primary: true } }),
    ],
  });
}

export function secondsField(app) {
  const input = h("input.short", { type: "number", min: 0, step: "any", value: app.view.seconds });
  input.addEventListener("input", () =>
    app.set({ seconds: input.value === "" ? null : Number(input.value) }),
  );
  app.on(["seconds"], () => document.activeElement !== input && (input.value = app.view.seconds));
  return labelled("Seconds", input);
}

export function planDialog(app) {
  const percent = h("input.short", {
    type: "number",
    min: 0,
    step: "any",
    value: 10,
    "aria-label": "Percent more at most",
  });
  const ways = [
    [
      "Change little",
      "A stop keeps its vehicle, unless moving it lets more be served.",
      () => ({ keep: true }),
    ],
    ["Lowest cost", "Any stop that is not locked may change vehicle.", () => ({})],
    [
      "Balanced shifts",
      ["Shorten the longest shift, for at most ", percent, " % more."],
      () => ({ balance: Number(percent.value) }),
    ],
  ];
  const radios = ways.map(([name], at) =>
    h("input", { type: "radio", name: "way", checked: at === 1, "aria-label": name }),
  );
  percent.addEventListener("focus", () => (radios[2].checked = true));
  const go = () => (box.close(), plan(app, ways[radios.findIndex((radio) => radio.checked)][2]()));
  const box = dialog(app, "Plan", {
    body: [
      ways.map(([name, about], at) =>
        h("label.way", radios[at], h("span.what", h("b", name), h("small", about))),
      ),
      h("p.quiet", "Locks hold in each case. A longer search finds cheaper routes."),
    ],
    foot: [secondsField(app), h("span.gap"), button("Plan", go, { is: { primary: true } })],
  });
}
