// Draws the streets, the routes and the places on one canvas, which stays quick with thousands.

const MOST_PINS = 160; // in sight; more are dots
const [INK, GREY, RED, AMBER, BLUE] = ["#1c2430", "#7c8798", "#c62828", "#b36b00", "#1a56db"];
const FONT = '"Segoe UI", -apple-system, Roboto, "Helvetica Neue", Arial, sans-serif';

// `toScreen` turns a list of [x, y] into pixels. Returns what can be pointed at.
export function paint(app, pen, toScreen, size, aimed) {
  const { scene, view } = app;
  const inSight = ([x, y]) => x > -20 && y > -20 && x < size.x + 20 && y < size.y + 20;
  const spots = toScreen(scene.nodes);
  const spotOf = new Map(scene.nodes.map((node, at) => [node.id, spots[at]]));
  // An address that was not found has no place at all.
  const pins = scene.nodes
    .map((node, at) => ({ node, at: spots[at] }))
    .filter(({ node, at }) => inSight(at) && app.doubts.get(node.id)?.candidates.length !== 0);
  const crowded = pins.length > MOST_PINS;
  const focus = aimed ?? app.focus;
  pen.lineJoin = pen.lineCap = "round";

  for (const [kind, width] of [
    ["side", 4],
    ["main", 6.5],
  ]) {
    stroke(pen, (scene.streets[kind] ?? []).map(toScreen), "#fff", width);
  }

  // Google's terms forbid showing its results on another map.
  const driving = scene.about.google
    ? []
    : scene.vehicles.filter((vehicle) => app.shiftOf(vehicle.name));
  const routes = driving.map((vehicle, at) => {
    const shift = app.shiftOf(vehicle.name);
    const straight = [shift.origin, ...shift.steps.map((step) => step.id)].map((id) =>
      spotOf.get(id),
    );
    // Routes that share a street lie side by side in it.
    const aside = 2.5 * ((at % 4) - 1.5);
    const ways = scene[`way:${vehicle.name}`]?.map((way) =>
      toScreen(way).map(([x, y]) => [x + aside, y + aside]),
    );
    return { vehicle, lines: ways ?? [straight] };
  });
  routes.sort((a, b) => (a.vehicle.name === focus) - (b.vehicle.name === focus));
  for (const { vehicle, lines } of routes) {
    const picked = vehicle.name === focus;
    pen.globalAlpha = focus && !picked ? 0.35 : 0.95;
    if (picked) stroke(pen, lines, "#fff", 7);
    stroke(pen, lines, vehicle.colour, picked ? 4 : crowded ? 1 : 2.6, vehicle.dashes);
    if (picked || (!focus && pins.length <= 60))
      for (const line of lines) arrows(pen, line, vehicle.colour);
  }

  const rank = ({ node }) =>
    view.ids.includes(node.id)
      ? 3
      : node.kind !== "stop"
        ? 2
        : Number(app.visits.get(node.id)?.vehicle.name === focus);
  pins.sort((a, b) => rank(a) - rank(b));
  for (const pin of pins)
    pin.radius = drawPin(app, pen, pin, crowded && !rank(pin), focus && !rank(pin));

  pen.globalAlpha = 1;
  if (focus || routes.length <= 20 || pins.length <= 500)
    nameRoutes(
      pen,
      routes.filter((own) => !focus || own.vehicle.name === focus),
      crowded ? [] : pins,
      inSight,
    );
  const candidates = view.ids.length === 1 ? (app.doubts.get(view.ids[0])?.candidates ?? []) : [];
  toScreen(candidates.map(([lat, lon]) => [lon, lat])).forEach((at, n) =>
    disc(pen, at, 11, AMBER, "#fff", "ABCDE"[n]),
  );
  return { pins, routes, spotOf };
}

function drawPin(app, pen, { node, at }, small, faint) {
  const visit = app.scene.about.google ? null : app.visits.get(node.id);
  const radius = small ? 3 : 10;
  pen.globalAlpha = 1;
  if (app.view.ids.includes(node.id)) disc(pen, at, radius + 5, BLUE);
  if (node.kind !== "stop") {
    plate(
      pen,
      at,
      22,
      22,
      app.doubts.has(node.id) ? AMBER : INK,
      "#fff",
      node.kind === "depot" ? "D" : "P",
    );
    return 12;
  }
  if (visit) {
    if (visit.step.late) disc(pen, at, radius + 3, RED);
    if (faint && !small) disc(pen, at, radius, "#fff");
    pen.globalAlpha = faint ? 0.55 : 1;
    disc(pen, at, radius, visit.vehicle.colour, visit.vehicle.ink, small ? "" : visit.step.turn);
  } else if (app.doubts.has(node.id)) disc(pen, at, Math.max(radius, 7), AMBER, "#fff", "?");
  else if (app.scene.totals.planned && app.waiting.get(node.id)?.required)
    disc(pen, at, Math.max(radius, 6), RED, "#fff", "!");
  else disc(pen, at, small ? 3 : 6.5, GREY);
  return Math.max(radius, 7);
}

function stroke(pen, lines, colour, width, dashes = "") {
  pen.beginPath();
  for (const line of lines)
    line.forEach(([x, y], at) => (at ? pen.lineTo(x, y) : pen.moveTo(x, y)));
  pen.setLineDash(
    dashes
      .split(" ")
      .filter(Boolean)
      .map((length) => (length * width) / 2.5),
  );
  Object.assign(pen, { strokeStyle: colour, lineWidth: width });
  pen.stroke();
  pen.setLineDash([]);
}

function arrows(pen, line, colour) {
  let since = 60;
  for (let at = 1; at < line.length; at++) {
    const [[x0, y0], [x1, y1]] = [line[at - 1], line[at]];
    const length = Math.hypot(x1 - x0, y1 - y0);
    since += length;
    if (since < 110 || length < (line.length > 60 ? 10 : 44)) continue;
    const [x, y, dx, dy] = [
      (x0 + x1) / 2,
      (y0 + y1) / 2,
      (4.5 * (x1 - x0)) / length,
      (4.5 * (y1 - y0)) / length,
    ];
    stroke(
      pen,
      [
        [
          [x - dx - dy, y - dy + dx],
          [x + dx / 2, y + dy / 2],
          [x - dx + dy, y - dy - dx],
        ],
      ],
      colour,
      2.4,
    );
    since = 0;
  }
}

// Each route's name, as far out on it as there is room.
function nameRoutes(pen, routes, pins, inSight) {
  const taken = pins.map(({ at }) => [...at, 11]);
  pen.font = `600 11px ${FONT}`;
  for (const { vehicle, lines } of routes) {
    const [points, label] = [lines.flat(), vehicle.label.slice(0, 18)];
    const [half, [homeX, homeY]] = [pen.measureText(label).width / 2 + 6, points[0]];
    const middles = points
      .slice(1)
      .map(([x, y], at) => [(x + points[at][0]) / 2, (y + points[at][1]) / 2]);
    const far = ([x, y]) => Math.hypot(x - homeX, y - homeY);
    const clear = ([x, y]) =>
      taken.every(([a, b, width]) => Math.abs(a - x) > half + width || Math.abs(b - y) > 21);
    const spot = middles
      .filter(inSight)
      .sort((a, b) => far(b) - far(a))
      .find(clear);
    if (!spot) continue;
    taken.push([...spot, half]);
    plate(pen, spot, 2 * half, 18, vehicle.colour, vehicle.ink, label);
  }
}

function disc(pen, [x, y], radius, colour, ink, words) {
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
  finish(pen, x, y, colour, ink, words, radius > 5 ? 1.5 : 0);
}

function plate(pen, [x, y], width, height, colour, ink, words) {
  pen.beginPath();
  pen.roundRect(x - width / 2, y - height / 2, width, height, 4);
  finish(pen, x, y, colour, ink, words, 1.5);
}

function finish(pen, x, y, colour, ink, words, rim) {
  Object.assign(pen, { fillStyle: colour, strokeStyle: "#fff", lineWidth: rim });
  pen.fill();
  if (rim) pen.stroke();
  if (!words) return;
  Object.assign(pen, {
    fillStyle: ink,
    font: `600 11px ${FONT}`,
    textAlign: "center",
    textBaseline: "middle",
  });
  pen.fillText(words, x, y + 0.5);
}
