// The map. Leaflet pans, zooms and fetches the tiles; all else is painted on a canvas over it.

import * as L from "leaflet";
import { button, fill, h, iconButton } from "../base/dom.js";
import { onResize } from "../base/rows.js";
import { paint } from "./paint.js";
import { listenToPointer } from "./pointing.js";

export function mapView(app) {
  const [el, canvas, callout, hint] = [
    h("div.surface", { "aria-label": "Map" }),
    h("canvas"),
    h("div.callout"),
    h("div.hint"),
  ];
  const projected = new WeakMap();
  let [map, shown, aimed, fitted, credited] = [null, {}, null, false, false];

  const surface = {
    el,
    drawn: { pins: [], routes: [] },
    aim: (name) => ((aimed = name), drawSoon()),
    toPlace(point) {
      const { lng, lat } = map.containerPointToLatLng(point);
      return { x: lng, y: lat };
    },
    holdStill() {
      map.dragging.disable();
      for (const end of ["pointerup", "pointercancel"])
        window.addEventListener(end, () => map.dragging.enable(), { once: true });
    },
  };

  function build(geographic) {
    map?.remove();
    const limits = geographic
      ? { minZoom: 1, maxZoom: 19 }
      : { crs: L.CRS.Simple, minZoom: -40, maxZoom: 30 };
    map = L.map(el, {
      ...limits,
      zoomControl: false,
      zoomAnimation: false,
      zoomSnap: 0.1,
      boxZoom: false,
      doubleClickZoom: false,
    });
    map.attributionControl.setPrefix(false);
    const { tiles } = app.settings;
    if (geographic && tiles)
      L.tileLayer(tiles.url, { attribution: tiles.credit, maxZoom: 19 }).addTo(map);
    if (geographic) L.control.scale({ imperial: false }).addTo(map);
    map.setView([0, 0], 1).on("move zoom resize", draw);
    el.append(canvas, callout);
    credited = false;
  }

  function fit() {
    const placed = app.scene.nodes.filter((node) => !app.doubts.has(node.id));
    const bounds = L.latLngBounds(
      (placed.length ? placed : app.scene.nodes).map((node) => [node.y, node.x]),
    );
    const alone = bounds.getSouthWest().equals(bounds.getNorthEast());
    const maxZoom = app.scene.about.geographic ? (alone ? 13 : 17) : alone ? 3 : undefined;
    map.invalidateSize({ pan: false });
    fitted = el.clientHeight > 0;
    if (fitted) map.fitBounds(bounds, { padding: [26, 26], maxZoom, animate: false });
  }

  // Projecting is the slow part, so each list is projected once, and then only scaled.
  function toScreen(points) {
    const project = (own) => map.project(own.length ? [own[1], own[0]] : [own.y, own.x], 0);
    if (!projected.has(points)) projected.set(points, points.map(project));
    const [scale, corner] = [map.getZoomScale(map.getZoom(), 0), map.getPixelBounds().min];
    return projected.get(points).map(({ x, y }) => [x * scale - corner.x, y * scale - corner.y]);
  }

  // Once for all that changes before the next frame.
  let frame = 0;
  function drawSoon() {
    cancelAnimationFrame(frame);
    frame = requestAnimationFrame(() => app.signal.aborted || draw());
  }

  function draw() {
    if (!map || !app.scene.about.mapped || !el.clientHeight) return;
    const [size, sharpness, pen] = [map.getSize(), devicePixelRatio, canvas.getContext("2d")];
    Object.assign(canvas, { width: size.x * sharpness, height: size.y * sharpness });
    pen.scale(sharpness, sharpness);
    surface.drawn = paint(app, pen, toScreen, size, aimed);
    const pin =
      app.view.ids.length === 1 &&
      surface.drawn.pins.find(({ node }) => node.id === app.view.ids[0]);
    callout.hidden = !pin;
    if (!pin) return;
    callout.textContent = pin.node.title;
    callout.style.cssText = `left:${pin.at[0]}px;top:${pin.at[1]}px`;
  }

  app.on(["about"], () => {
    const { mapped, geographic, edition, osm, addressCredit } = app.scene.about;
    if (!mapped) return;
    if (geographic !== shown.geographic) build(geographic);
    if (geographic !== shown.geographic || edition !== shown.edition) fit();
    shown = { geographic, edition };
    const owed = Boolean(osm || addressCredit);
    if (owed !== credited)
      map.attributionControl[owed ? "addAttribution" : "removeAttribution"](app.settings.osmCredit);
    credited = owed;
  });
  app.on(["routes", "way", "streets", "about", "ids", "totals"], (changed) => {
    const node = app.view.ids.length === 1 && app.nodes.get(app.view.ids[0]);
    const sought =
      node && app.view.from !== "map" && (changed.includes("ids") || changed.includes("nodes"));
    if (sought && fitted && app.scene.about.mapped)
      map.panInside([node.y, node.x], { padding: [24, 24], animate: false });
    if (!changed.includes("nodes")) return drawSoon();
    draw();
    // As after undoing a whole other day.
    if (fitted && app.scene.about.mapped && !surface.drawn.pins.length) fit();
  });
  app.on(["tool"], () => {
    const { tool } = app.view;
    const words = tool?.id
      ? `Click where ${app.nodes.get(tool.id).title} is.`
      : `Click the map to add a ${tool?.kind}.`;
    fill(
      hint,
      tool && [
        h("span", words),
        button(tool.id ? "Cancel" : "Done", () => app.set({ tool: null })),
      ],
    );
  });
  onResize(
    app,
    el,
    () =>
      map && app.scene.about.mapped && (fitted ? map.invalidateSize({ animate: false }) : fit()),
  );
  app.signal.addEventListener("abort", () => map?.remove());
  listenToPointer(app, surface);

  const zoom = (by) => () => map.setZoom(map.getZoom() + by);
  const tools = [
    iconButton("plus", "Zoom in", zoom(1)),
    iconButton("minus", "Zoom out", zoom(-1)),
    iconButton("fit", "Show all", fit),
  ];
  return h("section.map", el, h("div.zoom", tools), hint);
}
