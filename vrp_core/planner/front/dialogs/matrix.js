// A part of a matrix. One of the user's own can be edited, cell by cell.

import { button, fill, h, labelled, select } from "../base/dom.js";
import { dialog } from "./dialog.js";
import { paying } from "./plan.js";

export function matrixDialog(app) {
  const body = h("div.matrix");
  const part = { which: 0, rows: app.view.ids[0] ?? "", columns: app.view.ids[0] ?? "" };
  const box = dialog(app, "The matrix", { body, wide: true });
  const start = (side) =>
    h("input.short", {
      value: part[side],
      onchange: (event) => ((part[side] = event.target.value.trim()), draw()),
    });

  async function draw() {
    const shown = await app.ask("matrix", part);
    if (shown.lacking) {
      return fill(
        body,
        h("p", "The road distances of these places are not known yet."),
        button("Fetch them", () => paying(app, "fetch_roads")),
      );
    }
    const { what, owner, unit, editable, rows, columns, cells, choices, places } = shown;
    const cell = (text, origin, end) => {
      if (!editable || origin === end) return text || "none";
      const save = (event) =>
        app.ask("set_arc", { what, owner, origin, end, text: event.target.value }).then(
          () => box.say(""),
          (error) => box.say(`not saved: ${error.message}`),
        );
      return h("input", {
        value: text,
        placeholder: "none",
        "aria-label": `From ${origin} to ${end}`,
        onchange: save,
      });
    };
    const which = select(
      choices.map((words, at) => [at, words]),
      shown.which,
      { onchange: () => ((part.which = Number(which.value)), draw()) },
    );
    fill(
      body,
      h(
        "div.line",
        choices.length > 1 && labelled("Matrix", which),
        places > rows.length && [
          labelled("Rows from id", start("rows")),
          labelled("Columns from id", start("columns")),
        ],
        h(
          "p.quiet",
          `From row to column${unit ? `, in ${unit}` : ""}. ${editable ? "An empty cell means no road." : app.scene.about.measures}`,
        ),
      ),
      h(
        "div.boxed",
        { tabindex: 0 },
        h(
          "table",
          h(
            "tr",
            h("th"),
            columns.map((id) => h("th", id)),
          ),
          rows.map((id, at) =>
            h(
              "tr",
              h("th", id),
              cells[at].map((text, across) => h("td", cell(text, id, columns[across]))),
            ),
          ),
        ),
      ),
    );
  }
  app.on(["about"], () => box.el.open && draw());
  draw();
}
