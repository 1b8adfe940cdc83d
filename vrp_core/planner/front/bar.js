// The bar of commands, and under it the strip of totals and messages.

import { button, fill, h, icon, iconButton, sentence } from "./base/dom.js";
import { keysDialog } from "./base/keys.js";
import { earlierDays } from "./dialogs/days.js";
import { chooseFiles } from "./dialogs/files.js";
import { formDialog } from "./dialogs/form.js";
import { handOut, save } from "./dialogs/handout.js";
import { plan, planDialog } from "./dialogs/plan.js";

export function bar(app) {
  const name = h("h1");
  const date = h("input", { type: "date", "aria-label": "Date of the day" });
  // While a year is being typed, each digit makes a date.
  date.addEventListener(
    "change",
    () => /^($|[1-9])/.test(date.value) && app.run("set_date", { date: date.value }),
  );
  const undo = iconButton("undo", "Undo", () => app.run("undo"));
  const redo = iconButton("redo", "Redo", () => app.run("redo"));
  const go = h("button.primary", {
    onclick: () => (app.scene.status.searching ? app.run("stop") : plan(app, { keep: true })),
  });
  const ways = iconButton("down", "Other ways to plan", () => planDialog(app), {
    is: { primary: true },
  });
  const hand = button([icon("print"), h("span", "Hand out")], () => handOut(app), {
    "aria-label": "Hand out",
  });

  app.on(["about"], () => {
    name.textContent = name.title = app.scene.about.name || "Route planner";
    if (document.activeElement !== date) date.value = app.scene.about.date;
  });
  app.on(["status", "totals"], () => {
    const { status, totals } = app.scene;
    for (const [own, word, label] of [
      [undo, "Undo", status.undo],
      [redo, "Redo", status.redo],
    ]) {
      own.setAttribute("aria-disabled", !label || status.searching);
      own.title = label ? `${word}: ${label}` : word;
    }
    go.textContent = status.searching ? "Stop" : totals.planned ? "Plan again" : "Plan routes";
    ways.disabled = hand.disabled = status.searching;
  });

  const open = button([icon("open"), h("span", "Open files")], () => chooseFiles(app), {
    "aria-label": "Open files",
  });
  const more = menu("More", [
    [
      "Save the day as a file",
      () => save(app, "day").catch((error) => app.set({ refusal: error.message })),
    ],
    ["Earlier days", () => earlierDays(app)],
    ["Settings and distances", () => formDialog(app, "day")],
    ["Keyboard", () => keysDialog(app)],
  ]);
  return h(
    "header.bar",
    name,
    date,
    h("span.gap"),
    undo,
    redo,
    open,
    h("div.joined", go, ways),
    hand,
    more,
  );
}

function menu(label, entries) {
  const list = h(
    "div.menu",
    { popover: true },
    entries.map(([words, act]) => button(words, () => (list.hidePopover(), act()))),
  );
  const opener = iconButton("more", label, () => {
    const box = opener.getBoundingClientRect();
    list.style.inset = `${box.bottom + 4}px ${document.documentElement.clientWidth - box.right}px auto auto`;
  });
  opener.popoverTargetElement = list;
  return [opener, list];
}

export function strip(app) {
  const [totals, message, alarm] = [
    h("dl.totals"),
    h("p.message", { role: "status" }),
    h("div.alarm", { role: "alert" }),
  ];
  const progress = h("div.progress");

  app.on(["totals", "about"], () => {
    const { planned, cost, distance, vehicles, served, stops, missing, longest } = app.scene.totals;
    const about = app.scene.about.estimated ? "≈ " : "";
    const figures = planned
      ? {
          Cost: about + cost,
          Distance: about + distance,
          Vehicles: vehicles,
          Stops: `${served} of ${stops}`,
          "Longest shift": longest,
        }
      : { Stops: stops };
    const one = ([name, value]) =>
      h(
        "div",
        { is: { bad: name === "Stops" && planned && missing } },
        h("dt", name),
        h("dd", value),
      );
    fill(totals, Object.entries(figures).map(one));
  });

  app.on(["status", "refusal"], () => {
    const { notice, busy, searching, progress: share, unsaved, contested } = app.scene.status;
    const shown = app.view.refusal
      ? { text: app.view.refusal, tone: "error" }
      : busy && (searching || !notice)
        ? { text: busy, tone: "busy" }
        : notice;
    const text = shown
      ? shown.text
          .split("\n")
          .map((line, at) => (at || shown.tone === "error" ? sentence(line) : line))
          .join(" ")
      : "";
    if (message.textContent !== text) message.textContent = message.title = text;
    message.dataset.tone = shown?.tone ?? "";
    progress.style.width = searching ? `${Math.max(100 * share, 1)}%` : 0;
    fill(
      alarm,
      unsaved && h("p", `Your changes are not being kept: ${unsaved}. Save the day as a file.`),
      contested && [
        h(
          "p",
          "Another tab has changed this day, so your changes went to a copy. The one that you do not pick stays under Earlier days.",
        ),
        button("Open the other tab's", () => app.run("take_theirs")),
        button("Keep this one", () => app.run("keep_ours")),
      ],
    );
  });
  return h("div.strip", alarm, totals, message, progress);
}
