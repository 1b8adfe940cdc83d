// The drivers' pages, to look at and print, and every file that the day can be taken away as.

import { button, counted, fill, h, icon, select } from "../base/dom.js";
import { dialog } from "./dialog.js";

export async function save(app, name, vehicle = null) {
  const file = await app.ask("download", { name, vehicle });
  const link = h("a", { href: URL.createObjectURL(file), download: file.name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

export async function handOut(app, vehicle = "") {
  const offers = await app.run("offers");
  if (!offers) return;
  const { vehicles, totals, faults, about } = app.scene;
  const driving = vehicles
    .filter((own) => app.shiftOf(own.name))
    .map((own) => [own.name, own.label]);
  const who = select([["", "Every driver"], ...driving], vehicle, {
    "aria-label": "Driver",
    onchange: () => preview(),
  });
  const date = h("input", { type: "date", value: about.date, "aria-label": "Date on the pages" });
  date.addEventListener(
    "change",
    () => /^($|[1-9])/.test(date.value) && app.run("set_date", { date: date.value }).then(preview),
  );
  // It may be printed from here, and runs no script.
  const frame = h("iframe", {
    title: "The drivers' pages",
    sandbox: "allow-same-origin allow-modals allow-popups allow-popups-to-escape-sandbox",
  });
  const sheet = h("div.sheets");
  const print = button([icon("print"), "Print"], () => frame.contentWindow.print(), {
    is: { primary: true },
  });
  const take = (name, own) => () =>
    save(app, name, own?.()).then(
      () => box.say(""),
      (error) => box.say(error.message),
    );

  async function preview() {
    try {
      frame.srcdoc = await (
        await app.ask("download", { name: "drivers.html", vehicle: who.value || null })
      ).text();
      fill(sheet, frame);
    } catch (error) {
      fill(sheet, h("p.quiet", `Nothing to hand out: ${error.message}.`));
    }
    print.disabled = !frame.isConnected;
  }

  const files = (list) =>
    list.map(([name, use]) =>
      h(
        "button.tile",
        { onclick: take(name) },
        icon("save"),
        h("span.what", h("b", name), h("small", use)),
      ),
    );
  const troubles = [
    totals.missing && `${counted(totals.missing, "stop")} not planned`,
    faults.length && counted(faults.length, "broken rule"),
  ].filter(Boolean);
  const box = dialog(app, "Hand out the routes", {
    wide: true,
    body: h(
      "div.handout",
      h(
        "div.preview",
        h(
          "div.line",
          who,
          date,
          h("span.gap"),
          button(
            [icon("save"), "Save for a phone"],
            take("drivers.html", () => who.value || null),
          ),
          print,
        ),
        totals.planned &&
          troubles.length > 0 &&
          h("p.fault", icon("warning"), `This plan has ${troubles.join(" and ")}.`),
        sheet,
      ),
      h(
        "div.files",
        h("h3", "The routes"),
        files(offers.plan),
        h("h3", "The stops and the fleet"),
        files(offers.problem),
      ),
    ),
  });
  preview();
}
