// Files come in by a drop or a button, and a form shows how they were understood before they are used.

import { button, counted, fill, h, labelled, select } from "../base/dom.js";
import { dialog } from "./dialog.js";

const PIECE = 2_000_000; // bytes in one message

export function chooseFiles(app) {
  const input = h("input", {
    type: "file",
    multiple: true,
    onchange: () => send(app, [...input.files]),
  });
  input.click();
}

async function send(app, files) {
  app.set({ refusal: "" });
  try {
    for (const file of files) {
      for (let at = 0; at === 0 || at < file.size; at += PIECE) {
        const piece = await file.slice(at, at + PIECE).arrayBuffer();
        await app.ask(
          "receive",
          { name: file.name, first: at === 0, last: at + PIECE >= file.size },
          file.size ? [piece] : [],
        );
      }
    }
  } catch (error) {
    app.set({ refusal: error.message });
  }
  if (app.scene.files) app.ask("read");
}

export function acceptFiles(app) {
  const onFiles = (name, then) =>
    app.root.addEventListener(name, (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      event.stopPropagation();
      app.root.classList.toggle("receiving", name === "dragover");
      then?.(event);
    });
  onFiles("dragover");
  onFiles("dragleave");
  onFiles("drop", (event) => send(app, [...event.dataTransfer.files]));

  let open = null;
  app.on(["files", "status"], (changed) => {
    if (!app.scene.files) return open?.close();
    open ??= filesDialog(app, () => (open = null));
    open.draw(changed.includes("files") || !changed.length);
  });
}

function filesDialog(app, closed) {
  const [body, verdict] = [h("div.intake"), h("p.verdict", { role: "status" })];
  const attempt = (command, args) =>
    app.ask(command, args).then(
      () => box.say(""),
      (error) => box.say(error.message),
    );
  const choose = (what, said) => attempt("choose", { what, ...said });
  const use = button("Use these files", () => attempt("use_files").then(() => app.select()), {
    is: { primary: true },
  });
  const box = dialog(app, "Open files", {
    wide: true,
    body,
    foot: [verdict, h("span.gap"), button("Cancel", () => box.close()), use],
    onClose: () => (closed(), app.scene.files && app.ask("drop_files")),
  });

  // The reader's words, with a button for each remedy that it offers.
  const said = (tag) => (parts) =>
    h(
      tag,
      parts.map((part) =>
        part.flags
          ? button(part.label, () => choose("flags", part), { is: { offer: true } })
          : part,
      ),
    );

  // These outlast each drawing, since an answer may come while one of them is being typed in.
  const options = [];
  function option(name, words, placeholder, choices) {
    const more = {
      name,
      placeholder,
      onchange: () => choose("option", { name, text: control.value }),
    };
    const control = choices
      ? select([["", placeholder], ...choices.map((own) => [own, own])], "", more)
      : h("input", more);
    options.push(control);
    return labelled(words, control);
  }
  const fleet = [
    option("capacity", "Capacity of a vehicle", "as today's fleet"),
    option("vehicles", "How many vehicles", "as today's fleet"),
  ];
  const settings = h(
    "div.settings",
    option("depot", "Depot: an id, an address or LAT,LON", "as in the file"),
    fleet,
    h(
      "details",
      h("summary", "More"),
      option("sheet", "Sheet", "found by itself"),
      option("skip_rows", "Rows to leave out", "as in 5, 9-12, hidden"),
      option("decimal", "Decimal mark", "found by itself", [".", ","]),
      option("encoding", "Code page", "found by itself"),
      option("matrix_unit", "Unit of the distances", "as in the file", ["m", "km", "mi"]),
      option("durations_unit", "Unit of the travel times", "as in the file", ["s", "min", "h"]),
      option("max_stops", "Most stops on a route", "as in the fleet"),
      option("max_duration", "Longest shift, min", "as in the fleet"),
    ),
  );
  const [list, understood] = [h("div"), h("div.understood")];
  body.append(h("div.given", list, settings), understood);

  function draw(whole) {
    const form = app.scene.files;
    verdict.textContent = form.reading
      ? app.scene.status.busy || "Reading the files."
      : form.summary.join(" · ");
    use.disabled = form.reading || !form.summary.length;
    if (!whole) return;
    for (const control of options)
      if (!form.reading && control !== document.activeElement)
        control.value = form.options[control.name] ?? "";
    for (const field of fleet) field.hidden = form.ownFleet && !field.control.value;
    const role = ([file, own]) =>
      labelled(
        file,
        select(form.roles, own, {
          "aria-label": `Use of ${file}`,
          onchange: (event) => choose("role", { file, role: event.target.value }),
        }),
      );
    const mode = (adding, words) =>
      h(
        "label.way",
        h("input", {
          type: "radio",
          name: "mode",
          "aria-label": words,
          checked: form.adding === adding,
          onchange: () => choose("mode", { adding }),
        }),
        words,
      );
    fill(
      list,
      form.files.map(role),
      h(
        "div.actions",
        button("Add a file", () => chooseFiles(app)),
        form.corrected && button("Forget my corrections", () => choose("reset")),
      ),
      form.mayAdd && [mode(false, "Start a new day"), mode(true, "Add to today's stops")],
    );
    fill(
      understood,
      form.refusal.length > 0 &&
        h(
          "div.fault.stacked",
          form.refusal.slice(0, 12).map(said("p")),
          form.refusal.length > 13 && h("p", "…"),
          form.refusal.slice(12).slice(-1).map(said("p")),
        ),
      form.warnings.length > 0 && h("div.fault.mild.stacked", form.warnings.map(said("p"))),
      form.tables.map((own) => table(own, choose)),
      form.notes.length > 0 &&
        h(
          "details",
          h("summary", `${counted(form.notes.length, "note")} on what was guessed`),
          form.notes.map(said("p.quiet")),
        ),
    );
  }
  return { draw, close: box.close };
}

function table({ at, place, rows, fields, columns, recalled }, choose) {
  const line = (column) => {
    const set = (field, unit) => choose("column", { table: at, at: column.at, field, unit });
    const field = select([["", "—"], ...fields], column.field, {
      "aria-label": `Meaning of ${column.header}`,
      onchange: (event) => set(event.target.value, ""),
    });
    const units = [...new Set(["", column.unit, ...column.units])].map((unit) => [
      unit,
      unit || "as it is",
    ]);
    const unit =
      units.length > 1 &&
      select(units, column.unit, {
        "aria-label": `Unit of ${column.header}`,
        onchange: (event) => set(column.field, event.target.value),
      });
    return h(
      "tr",
      { is: { unused: !column.field } },
      h("th", column.header),
      h("td", h("div.line", field, unit)),
      h("td.quiet", column.values),
    );
  };
  return [
    h(
      "h3",
      place,
      h("small", counted(rows, "row")),
      recalled && h("small.good", "with your corrections from last time"),
    ),
    h("table", h("tr", h("th", "Column"), h("th", "Means"), h("th", "Values")), columns.map(line)),
  ];
}
