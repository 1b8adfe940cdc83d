// Dragging stops to a vehicle or a turn, from the map, the timeline or the table alike.
//
// An element that takes drops has a function `dropAt(x, y)`, which gives null or
// { vehicle, before, words, show }. `show(on)` marks the spot.

import { counted, fill, h, sentence } from "./dom.js";

const SLACK = 5; // pixels that the pointer may slip in a click

// Follows the pointer from that press until it is let go.
export function follow(press, { move, drop, click, cancel }) {
  const ended = new AbortController();
  const listen = (name, then) =>
    window.addEventListener(name, then, { signal: ended.signal, capture: true });
  const end = (then) => (event) => (ended.abort(), then?.(event));
  let moving = false;
  listen("pointermove", (event) => {
    moving ||= Math.hypot(event.clientX - press.clientX, event.clientY - press.clientY) > SLACK;
    if (moving) move?.(event);
  });
  listen(
    "pointerup",
    end((event) => (moving ? drop : click)?.(event)),
  );
  listen("pointercancel", end(cancel));
  listen("keydown", (event) => event.key === "Escape" && end(cancel)(event));
}

// A press on a stop: a click selects it, and a drag moves it, with any that are selected beside it.
export function pressStop(app, press, id, from, source) {
  if (press.button) return;
  const ids = app.view.ids.includes(id)
    ? app.selectedStops
    : app.nodes.get(id).kind === "stop"
      ? [id]
      : [];
  const ghost = h("div.ghost");
  const what = ids.length === 1 ? app.nodes.get(ids[0]).title : counted(ids.length, "stop");
  const wish = () => ({
    ids,
    vehicle: target.vehicle,
    before: target.before,
    source: ids.length === 1 ? source : null,
  });
  let [target, asking] = [null, false];

  // One question at a time, so that a quick pointer leaves no queue behind it.
  async function quote() {
    if (asking || !target) return;
    const asked = target;
    asking = true;
    const answer = await app.ask("preview", wish()).catch((error) => ({ broken: [error.message] }));
    asking = false;
    if (target !== asked) return quote();
    ghost.append(
      h("span", answer.cost ?? ""),
      ...answer.broken.slice(0, 2).map((text) => h("span.bad", sentence(text))),
    );
  }

  function move(event) {
    if (!ids.length || app.scene.status.searching) return;
    const box = app.root.getBoundingClientRect();
    const [x, y] = [
      Math.min(event.clientX - box.left + 14, box.width - 250),
      event.clientY - box.top - 14,
    ];
    ghost.style.translate = `${x}px calc(${y}px - 100%)`;
    const under = document.elementsFromPoint(event.clientX, event.clientY).find((el) => el.dropAt);
    const next = under?.dropAt(event.clientX, event.clientY, ids) ?? null;
    if (ghost.isConnected && next?.vehicle === target?.vehicle && next?.before === target?.before)
      return;
    target?.show?.(false);
    target = next;
    target?.show?.(true);
    fill(
      ghost,
      h("b", what),
      h("span", target?.words ?? "Drop it on a route, or on a vehicle's row"),
    );
    app.root.append(ghost);
    quote();
  }

  function cancel() {
    target?.show?.(false);
    target = null;
    ghost.remove();
  }

  function drop() {
    if (target) app.run("move", wish()).then(() => app.select(ids, { from }));
    cancel();
  }

  const several = press.shiftKey || press.ctrlKey || press.metaKey;
  follow(press, {
    move,
    drop,
    cancel,
    click: () => (several ? app.toggle(id, from) : app.select([id], { from })),
  });
}
