// One vehicle's row: who it is, and its day from left to right.

import { badge, colours, counted, h, icon, iconButton, told } from "../base/dom.js";
import { pressStop } from "../base/drag.js";

const BLOCK = 18; // the least width of a stop, in pixels

// `x` turns a time into pixels.
export function row(app, vehicle, x) {
  const { name, label, locked, off, faults } = vehicle;
  const shift = app.shiftOf(name);
  const lock = iconButton(
    locked ? "lock" : "unlock",
    `${locked ? "Unlock" : "Lock"} the route of ${label}`,
    (event) => (event.stopPropagation(), app.run("lock_route", { vehicle: name, locked: !locked })),
    { tabindex: -1 },
  );
  const head = h(
    "div.head",
    { onclick: () => app.select([], { vehicle: name, from: "timeline" }) },
    h(
      "div.who",
      badge(vehicle),
      h("b", label),
      faults.length > 0 && h("span.bad", { title: faults.join("\n") }, icon("warning")),
      shift && lock,
    ),
    h(
      "small",
      shift
        ? `${counted(shift.stops, "stop")} · ${shift.time} · ${shift.distance}`
        : off
          ? "Taken out"
          : "No stops",
    ),
    shift?.peak > 0 &&
      h("div.gauge", {
        title: `Load ${shift.load}`,
        is: { over: shift.peak > 1 },
        style: { "--full": Math.min(shift.peak, 1) },
      }),
  );
  const track = h("div.track", shift && day(app, vehicle, shift, x));
  const el = h(
    "div.row",
    {
      "data-vehicle": label,
      style: colours(vehicle),
      is: { locked, off, picked: app.view.vehicle === name },
    },
    head,
    track,
  );

  el.dropAt = (pointerX) => {
    const show = (on) => el.classList.toggle("aimed", on);
    if (!shift || pointerX < head.getBoundingClientRect().right)
      return { vehicle: name, words: `to ${label}, at the best turn`, show };
    const calls = shift.steps.filter((step) => "call" in step);
    const passed = calls.filter(
      (step) => x(step.start) + width(step, x) / 2 < pointerX - track.getBoundingClientRect().left,
    );
    const [before, last] = [passed.length, passed.at(-1)];
    const caret = h("div.caret", {
      style: { left: `${last ? x(last.start) + width(last, x) + 2 : x(calls[0].start) - 5}px` },
    });
    const turn = last
      ? `after ${last.role === "stop" ? app.nodes.get(last.id).title : "reloading"}`
      : "first";
    return {
      vehicle: name,
      before,
      words: `to ${label}, ${turn}`,
      show: (on) => (show(on), on ? track.append(caret) : caret.remove()),
    };
  };
  return el;
}

const width = (step, x) => Math.max(x(step.end) - x(step.start), step.role === "stop" ? BLOCK : 8);

function day(app, vehicle, shift, x) {
  const span = (from, to) => ({ left: `${x(from)}px`, width: `${Math.max(x(to) - x(from), 2)}px` });
  const during = (from, to) => `${told(app, from)}–${told(app, to)}`;
  const handed = new Set(app.scene.status.changes?.handovers.map(([id]) => id));
  const stops = shift.steps.filter((step) => step.role === "stop");

  function stop(step, at) {
    const node = app.nodes.get(step.id);
    const picked = app.view.ids.includes(step.id);
    const later = stops.slice(at + 1);
    const own = Math.min(
      width(step, x),
      Math.max(x(later[0]?.start ?? Infinity) - x(step.start), 5),
    );
    const roomUntil = (next) => ({
      visibility: next && x(next.start) - x(step.start) < 26 ? "hidden" : "visible",
      "max-width": `${next ? Math.max(x(next.start) - x(step.start) - 5, 0) : 160}px`,
    });
    const windows = picked ? (node.hours ?? []) : [];
    const about = [
      node.title,
      during(step.start, step.end),
      node.window && `window ${node.window}`,
      `${step.aboard} on board after it`,
    ];
    return [
      windows.map(([opens, closes]) =>
        h("div.window", { style: span(opens, closes ?? shift.ends) }),
      ),
      h(
        "div.stop",
        {
          "data-id": step.id,
          title: about.filter(Boolean).join("\n"),
          is: { picked, late: step.late, changed: handed.has(step.id) },
          style: { left: `${x(step.start)}px` },
          onpointerdown: (press) =>
            pressStop(app, press, step.id, "timeline", [vehicle.name, step.call]),
        },
        h(
          "span.name",
          { style: roomUntil(later[0]) },
          app.locked.has(step.id) && icon("lock"),
          node.title,
        ),
        h("span.block", { style: { width: `${own}px` } }, own >= 14 && step.turn),
        node.window &&
          h(
            "span.hours",
            { style: roomUntil(later.find(({ id }) => app.nodes.get(id).window)) },
            node.window,
          ),
      ),
    ];
  }

  const depot = (id, from, to, words) =>
    h("div.depot", {
      style: { left: `${x(from) - 4}px`, width: `${x(to) - x(from) + 8}px` },
      title: `${words} ${app.nodes.get(id).title}, ${told(app, from)}`,
    });
  const verbs = { reload: "Reloads at", load: "Loads at", unload: "Unloads at", end: "Ends at" };
  return [
    loadArea(shift, x),
    h("div.drive", { style: span(shift.leaves, shift.ends) }),
    shift.steps.map(
      ({ arrival, start }) =>
        start - arrival >= 1 &&
        h("div.wait", { style: span(arrival, start), title: `Waits ${during(arrival, start)}` }),
    ),
    shift.rest &&
      h(
        "div.rest",
        { style: span(...shift.rest), title: `Break ${during(...shift.rest)}` },
        "Break",
      ),
    depot(shift.origin, shift.leaves, shift.leaves, "Leaves"),
    shift.steps.map(
      (step) => step.role !== "stop" && depot(step.id, step.start, step.end, verbs[step.role]),
    ),
    stops.map(stop),
  ];
}

// What is on board, as a shade that is as high as the row when the vehicle is full.
function loadArea(shift, x) {
  let full = shift.full;
  const corner = (time) => `${x(time)},${1 - Math.min(full, 1)}`;
  const corners = [`${x(shift.leaves)},1`, corner(shift.leaves)];
  for (const step of shift.steps) {
    corners.push(corner(step.end));
    full = step.full;
    corners.push(corner(step.end));
  }
  const end = Math.max(x(shift.ends), 1);
  return h(
    "svg.load",
    { viewBox: `0 0 ${end} 1`, width: end, preserveAspectRatio: "none" },
    h("polygon", { points: [...corners, `${end},1`].join(" ") }),
  );
}
