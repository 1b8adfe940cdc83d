// The fifth paper's application: click the map, see the matrix, follow the steps, compare methods.

import { button, fill, h, labelled, select } from "../base/dom.js";
import { matrixDialog } from "../dialogs/matrix.js";
import { plan, secondsField } from "../dialogs/plan.js";

const figure = (value) => value.toLocaleString("en", { maximumFractionDigits: 2 });

export function methods(app) {
  const names = app.scene.paper.methods;
  const method = select(
    names.map((name) => [name, name]),
    names[0],
  );
  const boxes = names.map((name, at) =>
    h("input", { type: "checkbox", value: name, checked: at < 3 }),
  );
  const [steps, results] = [h("div.steps"), h("div.results")];

  const tools = ["stop", "depot"].map((kind) => {
    const toggle = () =>
      app.set({ tool: app.view.tool?.kind === kind ? null : { kind }, pane: "map" });
    return button(kind === "stop" ? "Add customers" : "Add depots", toggle, { "data-kind": kind });
  });
  app.on(["tool", "about"], () => {
    for (const tool of tools) {
      tool.setAttribute("aria-pressed", app.view.tool?.kind === tool.dataset.kind);
      tool.disabled = app.scene.about.ownMatrix;
    }
  });
  const clear = () =>
    app.run("delete", {
      ids: app.scene.nodes.filter((node) => node.kind === "stop").map((node) => node.id),
    });

  let compared = null;
  app.on(["paper", "tab"], async () => {
    if (app.view.tab !== "methods") return;
    const { paper } = app.scene;
    const none = paper.method
      ? `${paper.method} keeps no log.`
      : "The cost shows here as it falls.";
    fill(
      steps,
      paper.steps.length
        ? [
            chart(paper.steps),
            table(["Iteration", "Step", "Cost", "Vehicles"], paper.steps.map(logged)),
          ]
        : h("p.quiet", none),
    );
    if (compared === (compared = JSON.stringify([paper.results, paper.method]))) return;
    const sketches = paper.results.length ? await app.ask("sketches") : [];
    const pick = (name, at) =>
      button(name, () => app.run("show_result", { at }), {
        is: { link: true },
        "aria-pressed": String(name === paper.method),
      });
    fill(
      results,
      paper.results.length > 0 && [
        table(
          ["Method", "Cost", "Vehicles", "Left", "Seconds"],
          paper.results.map(([name, ...rest], at) => [pick(name, at), ...rest]),
        ),
        h(
          "div.sketches",
          sketches.map((lines, at) => sketch(lines, paper.results[at][0])),
        ),
      ],
    );
  });

  const compare = () =>
    plan(app, { methods: boxes.filter((box) => box.checked).map((box) => box.value) });
  return h(
    "div.panel.padded.methods",
    { role: "tabpanel" },
    h("h3", "1. Click the map"),
    h(
      "div.actions",
      tools,
      button("Clear customers", clear),
      button("See the matrix", () => matrixDialog(app)),
    ),
    h("h3", "2. Solve, and follow the steps"),
    h(
      "div.line",
      labelled("Method", method),
      secondsField(app),
      button("Solve", () => plan(app, { methods: [method.value] })),
    ),
    steps,
    h("h3", "3. Compare methods"),
    h(
      "div.choices",
      boxes.map((box) => h("label", box, box.value)),
    ),
    h("div.actions", button("Compare", compare)),
    results,
  );
}

const logged = ([iteration, move, cost, vehicles]) => [
  figure(iteration),
  move,
  figure(cost),
  vehicles,
];

const table = (titles, lines) =>
  h(
    "div.boxed",
    { tabindex: 0 },
    h(
      "table",
      h(
        "tr",
        titles.map((title) => h("th", title)),
      ),
      lines.map((cells) =>
        h(
          "tr",
          cells.map((cell) => h("td", cell)),
        ),
      ),
    ),
  );

function chart(steps) {
  const [costs, last] = [steps.map((step) => step[2]), Math.max(...steps.map((step) => step[0]))];
  const [low, high] = [Math.min(...costs), Math.max(...costs)];
  const corners = steps.map(([iteration, , cost]) => [
    58 + (228 * iteration) / (last || 1),
    84 - (76 * (cost - low)) / (high - low || 1),
  ]);
  const line = corners.map(([x, y], at) => (at ? `H${x}V${y}` : `M${x} ${y}`)).join("");
  const text = (x, y, anchor, words) => h("text", { x, y, "text-anchor": anchor }, words);
  return h(
    "svg.chart",
    { viewBox: "0 0 290 108", role: "img", "aria-label": "Cost by iteration" },
    h("path.frame", { d: "M56 4V90H288" }),
    h("path.cost", { d: line }),
    high > low && text(52, 12, "end", figure(high)),
    text(52, 88, "end", figure(low)),
    text(56, 104, "start", "0"),
    text(288, 104, "end", `${figure(last)} iterations`),
  );
}

function sketch(lines, name) {
  const routes = lines.map((line, at) =>
    h("polyline", { points: line.join(" "), stroke: `hsl(${210 + 137 * at} 60% 42%)` }),
  );
  return h("figure", h("svg", { viewBox: "-53 -53 106 106" }, routes), h("figcaption", name));
}
