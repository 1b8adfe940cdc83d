// What the pointer does on the map. Dragging a stop gives it to a route; it never moves a customer.

import { follow, pressStop } from "../base/drag.js";
import { h } from "../base/dom.js";

const NEAR_A_LINE = 9; // pixels

// `surface` has the map's element, what was last `drawn` on it, and ways to aim at it and convert.
export function listenToPointer(app, surface) {
  const { el } = surface;
  const local = (x, y) => {
    const box = el.getBoundingClientRect();
    return [x - box.left, y - box.top];
  };
  // Of pins that overlap, the one whose middle is nearest, and of those the uppermost.
  const pinAt = ([x, y], reach = 2) => {
    const away = ({ at }) => Math.hypot(at[0] - x, at[1] - y);
    const under = surface.drawn.pins.filter((pin) => away(pin) <= pin.radius + reach);
    return under.reverse().sort((a, b) => away(a) - away(b))[0];
  };
  const routeAt = (point) => {
    const gaps = surface.drawn.routes.map(({ lines }) =>
      Math.min(...lines.map((line) => gap(point, line))),
    );
    const least = Math.min(...gaps);
    return least <= NEAR_A_LINE ? surface.drawn.routes[gaps.lastIndexOf(least)].vehicle : null;
  };

  el.dropAt = (x, y, ids) => {
    const pin = pinAt(local(x, y));
    if (ids.includes(pin?.node.id)) return null;
    const vehicle = app.visits.get(pin?.node.id)?.vehicle ?? routeAt(local(x, y));
    const show = (on) => surface.aim(on ? vehicle.name : null);
    return (
      vehicle && { vehicle: vehicle.name, words: `to ${vehicle.label}, at the best turn`, show }
    );
  };

  el.addEventListener("pointermove", (event) => {
    const pin = event.buttons ? null : pinAt(local(event.clientX, event.clientY));
    el.style.cursor = app.view.tool ? "crosshair" : pin ? "pointer" : "";
    el.title = pin?.node.title ?? "";
  });

  el.addEventListener(
    "pointerdown",
    (press) => {
      if (press.button || press.target.closest(".leaflet-control")) return;
      const point = local(press.clientX, press.clientY);
      const pin = app.view.tool?.id ? null : pinAt(point, press.pointerType === "touch" ? 10 : 2);
      if (pin || press.shiftKey) surface.holdStill();
      if (pin) pressStop(app, press, pin.node.id, "map");
      else if (press.shiftKey) lasso(press, point);
      else follow(press, { click: () => click(point) });
    },
    true,
  );

  async function click(point) {
    const { tool } = app.view;
    if (!tool) return app.select([], { vehicle: routeAt(point)?.name, from: "map" });
    if (tool.id) {
      app.set({ tool: null });
      return app.run("place", { id: tool.id, ...surface.toPlace(point) });
    }
    const id = await app.run("add_at", { kind: tool.kind, ...surface.toPlace(point) });
    if (id) app.select([id], { from: "map" });
  }

  function lasso(press, [x0, y0]) {
    const frame = el.appendChild(h("div.lasso"));
    const corners = (event) => {
      const [x1, y1] = local(event.clientX, event.clientY);
      return [Math.min(x0, x1), Math.min(y0, y1), Math.max(x0, x1), Math.max(y0, y1)];
    };
    const cancel = () => frame.remove();
    follow(press, {
      cancel,
      click: cancel,
      move(event) {
        const [left, top, right, bottom] = corners(event);
        frame.style.cssText = `left:${left}px;top:${top}px;width:${right - left}px;height:${bottom - top}px`;
      },
      drop(event) {
        const [left, top, right, bottom] = corners(event);
        const inside = ({ node, at: [x, y] }) =>
          node.kind === "stop" && x >= left && x <= right && y >= top && y <= bottom;
        cancel();
        app.select(
          surface.drawn.pins.filter(inside).map(({ node }) => node.id),
          { from: "map" },
        );
      },
    });
  }
}

// From a point to the nearest point of a line.
function gap([x, y], line) {
  let least = Infinity;
  for (let at = 1; at < line.length; at++) {
    const [[ax, ay], [bx, by]] = [line[at - 1], line[at]];
    const [dx, dy] = [bx - ax, by - ay];
    const share = Math.min(
      Math.max(((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy || 1), 0),
      1,
    );
    least = Math.min(least, Math.hypot(ax + share * dx - x, ay + share * dy - y));
  }
  return least;
}
