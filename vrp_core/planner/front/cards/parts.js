// What the cards have in common.

import { h, icon, iconButton, sentence } from "../base/dom.js";

export const heading = (app, ...words) =>
  h(
    "div.heading",
    h("h2", words),
    iconButton("close", "Close", () => app.select()),
  );

// Those that have a value.
export const facts = (pairs) =>
  h(
    "dl.facts",
    pairs.filter(([, value]) => value).map(([name, value]) => [h("dt", name), h("dd", value)]),
  );

export const broken = (texts) =>
  texts.map((text) =>
    h("p.fault", icon("warning"), h("span", text.endsWith(".") ? text : `${text}.`)),
  );

export const because = (text) => h("p.fault.mild", h("span", sentence(text)));
