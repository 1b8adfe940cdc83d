// The timeline: a row for each vehicle under one axis, and above them the stops that have none.

import { fill, h, iconButton, told } from "../base/dom.js";
import { follow, pressStop } from "../base/drag.js";
import { onResize, rows } from "../base/rows.js";
import { row } from "./row.js";

const [ROW, AXIS, MARGIN] = [58, 26, 18]; // pixels, as in timeline.css
const NAME_ROOM = 64; // at first, a usual stop is at least this far from the next
const EDGE = 14;
const MOST_WAITING = 40;

export function timeline(app) {
  const label = "Timeline. Arrows select a stop, and with Shift they move it.";
  const scroller = h("div.scroller", {
    tabindex: 0,
    role: "application",
    "aria-label": label,
    onkeydown: (event) => key(event),
  });
  const [ticks, tray] = [h("div.ticks"), h("div.tray")];
  const zoomBy = (factor) => () => (
    (zoom = Math.min(Math.max(factor * (zoom ?? natural), 1), 64)), draw()
  );
  const corner = h(
    "div.corner",
    h("span", "Vehicles"),
    iconButton("minus", "Show more hours", zoomBy(1 / 1.5)),
    iconButton("plus", "Show fewer hours", zoomBy(1.5)),
  );
  let [x, zoom, natural] = [null, null, 1];
  const list = rows(
    app,
    scroller,
    ROW,
    (vehicle) => row(app, vehicle, x),
    () => AXIS,
  );
  const sheet = scroller.appendChild(h("div.sheet", h("div.axis", corner, ticks), list.el));

  function draw() {
    const shifts = app.scene.vehicles.map((vehicle) => app.shiftOf(vehicle.name)).filter(Boolean);
    const first = shifts.length ? Math.min(...shifts.map((shift) => shift.leaves)) : 480;
    const last = shifts.length ? Math.max(...shifts.map((shift) => shift.ends), first + 1e-6) : 960;
    const fitting =
      Math.max(scroller.clientWidth - corner.offsetWidth - 2 * MARGIN - 50, 120) / (last - first);
    const gaps = shifts
      .flatMap(({ steps }) => steps.slice(1).map((step, at) => step.start - steps[at].start))
      .sort((a, b) => a - b);
    const wanted = NAME_ROOM / (gaps[gaps.length >> 1] || Infinity) / fitting;
    // Zooming in for the names is worth it only if most of the day then stays in sight.
    natural =
      wanted > 1.3 && (wanted < 2 || fitting * (last - first) < 400) ? Math.min(wanted, 8) : 1;
    const scale = fitting * (zoom ?? natural);
    x = (time) => Math.round(MARGIN + (time - first) * scale);

    const step = tickStep(80 / scale, app.scene.about.clock);
    const times = [];
    for (
      let time = Math.ceil(first / step) * step;
      shifts.length && x(time) < x(last) + 40;
      time += step
    )
      times.push(time);
    fill(
      ticks,
      times.map((time) => h("span", { style: { left: `${x(time)}px` } }, told(app, time))),
    );
    sheet.style.cssText = `--track:${x(last) + MARGIN + 48}px;--tick:${step * scale}px;--first-tick:${x(times[0] ?? 0)}px`;
    sheet.classList.toggle("ruled", shifts.length > 0);
    list.show(app.scene.vehicles);
  }

  function drawTray() {
    const ids = app.scene.totals.planned ? [...app.waiting.keys()] : [];
    const chip = (id) =>
      h(
        "span.chip",
        {
          "data-id": id,
          title: app.waiting.get(id).reason,
          is: {
            picked: app.view.ids.includes(id),
            doubt: app.doubts.has(id),
            excused: !app.waiting.get(id).required,
          },
          onpointerdown: (press) => pressStop(app, press, id, "timeline"),
        },
        app.nodes.get(id).title,
      );
    const rest = ids.length - MOST_WAITING;
    fill(
      tray,
      ids.length > 0 && [
        h("b", `Not planned (${ids.length})`),
        ids.slice(0, MOST_WAITING).map(chip),
        rest > 0 && `and ${rest} more`,
      ],
    );
  }
  tray.dropAt = () => ({ vehicle: null, words: "off its route" });

  function reveal() {
    const at = app.scene.vehicles.findIndex((vehicle) => vehicle.name === app.focus);
    if (at >= 0) list.reveal(at);
    const step = app.visits.get(app.view.ids[0])?.step;
    if (!step || app.view.ids.length > 1) return;
    const least = x(step.start) + 110 + corner.offsetWidth - scroller.clientWidth;
    scroller.scrollLeft = Math.min(Math.max(scroller.scrollLeft, least), x(step.start) - 30);
  }

  function key(event) {
    const [across, down] =
      { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key] ??
      [];
    if (across === undefined || event.target !== scroller) return;
    event.preventDefault();
    const { vehicles } = app.scene;
    const here = vehicles.findIndex((vehicle) => vehicle.name === app.focus);
    const { step } = (app.view.ids.length === 1 && app.visits.get(app.view.ids[0])) || {};
    if (event.shiftKey) {
      const others =
        down > 0 ? vehicles.slice(here + 1) : vehicles.slice(0, Math.max(here, 0)).reverse();
      const next = others.find((vehicle) => !vehicle.locked && !vehicle.off);
      if (down && next && app.selectedStops.length)
        app.run("move", { ids: app.selectedStops, vehicle: next.name }).then(reveal);
      if (across && step) shiftTurn(app, across).then(reveal);
      return;
    }
    const vehicle = vehicles[Math.min(Math.max(here + down, 0), vehicles.length - 1)];
    const stops = app.shiftOf(vehicle?.name)?.steps.filter((own) => own.role === "stop") ?? [];
    const stop = stops[Math.min((step?.turn ?? 0) + across, stops.length) - 1];
    app.select(stop ? [stop.id] : [], { vehicle: stop ? null : vehicle?.name });
  }

  // A stop that is dragged along an edge scrolls towards the rows and the hours beyond it.
  scroller.addEventListener("pointermove", ({ clientX, clientY }) => {
    if (!app.root.querySelector(".ghost")) return;
    const { top, bottom, right } = scroller.getBoundingClientRect();
    const down = (clientY > bottom - EDGE) - (clientY < top + AXIS);
    scroller.scrollBy(EDGE * (clientX > right - EDGE), EDGE * down);
  });

  let changes = null;
  app.on(["routes", "totals", "about"], () => (drawTray(), draw()));
  app.on(["status"], () => {
    if (JSON.stringify(app.scene.status.changes) !== changes) list.show();
    changes = JSON.stringify(app.scene.status.changes);
  });
  app.on(["ids"], () => (drawTray(), list.show(), app.view.from !== "timeline" && reveal()));
  onResize(app, scroller, draw);

  const grip = h("div.grip", {
    onpointerdown(press) {
      const height = el.offsetHeight;
      const move = (event) =>
        app.root.style.setProperty(
          "--timeline",
          `${Math.max(height + press.clientY - event.clientY, 90)}px`,
        );
      follow(press, { move });
    },
  });
  const el = h("section.timeline", grip, tray, scroller);
  return el;
}

// Gives the selected stop the turn before or after its own.
export function shiftTurn(app, by) {
  const { vehicle, step } = app.visits.get(app.view.ids[0]);
  const before = Math.max(step.call + (by > 0 ? 2 : -1), 0);
  return app.run("move", {
    ids: [step.id],
    vehicle: vehicle.name,
    before,
    source: [vehicle.name, step.call],
  });
}

// A round length of time, no less than `least`.
function tickStep(least, clock) {
  const power = 10 ** Math.floor(Math.log10(least));
  const plain = [1, 2, 5, 10].map((n) => n * power).find((n) => n >= least);
  return (clock && [1, 2, 5, 10, 15, 30, 60, 120, 240, 720, 1440].find((n) => n >= least)) || plain;
}
