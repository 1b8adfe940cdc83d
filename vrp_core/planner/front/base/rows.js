// A long list of rows of one height, of which only those in sight exist.

import { h } from "./dom.js";

const SPARE = 3; // rows above and below

// `above` is the height of whatever stays at the top of the scroller, over the rows.
export function rows(app, scroller, height, make, above = () => 0) {
  const el = h("div.rows");
  let [items, range] = [[], ""];

  function draw(force) {
    const first = Math.max(Math.floor(scroller.scrollTop / height) - SPARE, 0);
    const last = first + Math.ceil(scroller.clientHeight / height) + 2 * SPARE;
    if (!force && range === `${first} ${last}`) return;
    range = `${first} ${last}`;
    el.style.height = `${items.length * height}px`;
    el.style.paddingTop = `${Math.min(first, items.length) * height}px`;
    el.replaceChildren(...items.slice(first, last).map((item, at) => make(item, first + at)));
  }

  scroller.addEventListener("scroll", () => draw());
  onResize(app, scroller, () => draw());
  return {
    el,
    show(list = items) {
      items = list;
      el.style.height = `${items.length * height}px`;
      draw(true);
    },
    reveal(at) {
      const lowest = (at + 1) * height + above() - scroller.clientHeight;
      scroller.scrollTop = Math.min(Math.max(scroller.scrollTop, lowest), at * height);
      draw();
    },
  };
}

export function onResize(app, el, then) {
  const observer = new ResizeObserver(() => requestAnimationFrame(then));
  observer.observe(el);
  app.signal.addEventListener("abort", () => observer.disconnect());
}
