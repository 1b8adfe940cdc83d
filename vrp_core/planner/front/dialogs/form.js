// The form of a stop, a depot, a place, a vehicle type or the day. Python says which fields it has.

import { button, h, labelled, select } from "../base/dom.js";
import { dialog } from "./dialog.js";
import { matrixDialog } from "./matrix.js";

const NOUNS = { stop: "stop", depot: "depot", place: "place", type: "vehicle type" };
const WIDE = ["address", "notes", "like"];

export async function formDialog(app, kind, key = null) {
  const groups = await app.run("form", { kind, key });
  if (!groups) return;
  const field = ({ key: name, label, value, blank, choices }) => {
    const control = choices
      ? select(choices, value, { name })
      : h("input", { name, value, placeholder: blank, autocomplete: "off" });
    return h(
      "div",
      { is: { whole: WIDE.includes(name) || (kind === "day" && name === "name") } },
      labelled(label, control),
    );
  };
  const inUse = (fields) => fields.some(({ value, choices }) => value && !choices);
  const form = h(
    "form",
    { onsubmit: (event) => (event.preventDefault(), submit()) },
    groups.map(({ title, fields }) => {
      const grid = h("div.grid", fields.map(field));
      return title ? h("details", { open: inUse(fields) }, h("summary", title), grid) : grid;
    }),
    h("button", { hidden: true }), // so that Enter saves
  );

  const shown = new FormData(form);
  const typed = () =>
    Object.fromEntries([...new FormData(form)].filter(([name, text]) => text !== shown.get(name)));
  const isNew = key === null && kind !== "day";

  async function attempt(command, args) {
    try {
      const id = await app.ask(command, args);
      box.close();
      app.set({ refusal: "" });
      if (id) app.select([id]);
    } catch (error) {
      box.say(error.message);
    }
  }
  const submit = () =>
    isNew || Object.keys(typed()).length
      ? attempt("submit", { kind, key, typed: typed() })
      : box.close();

  const cancel = button("Cancel", () => box.close());
  form.addEventListener(
    "input",
    () => (cancel.textContent = Object.keys(typed()).length ? "Discard" : "Cancel"),
  );
  const box = dialog(
    app,
    kind === "day" ? "Settings" : `${isNew ? "Add a" : "Edit the"} ${NOUNS[kind]}`,
    {
      body: form,
      foot: [
        kind === "type" &&
          !isNew &&
          button("Delete", () => attempt("delete_type", { key }), { is: { danger: true } }),
        kind === "day" && button("See the matrix", () => matrixDialog(app)),
        h("span.gap"),
        cancel,
        button("Save", submit, { is: { primary: true } }),
      ],
      mayClose() {
        const unsaved = Object.keys(typed()).length > 0;
        box.say(unsaved ? "what you typed is not saved yet; press Save or Discard" : "");
        return !unsaved;
      },
    },
  );
}
