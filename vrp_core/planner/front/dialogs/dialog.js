// A modal dialog. `mayClose` can hold it open, as over what has been typed and not saved.

import { h, iconButton, sentence } from "../base/dom.js";

export function dialog(app, title, { body, foot, wide, mayClose = () => true, onClose }) {
  const leave = (event) => (event.preventDefault(), mayClose() && el.close());
  const refusal = h("p.refusal", { role: "alert" });
  const el = h(
    "dialog",
    {
      "aria-label": title,
      is: { wide },
      oncancel: leave,
      onclose: () => (el.remove(), onClose?.()),
    },
    h("header", h("h2", title)),
    h("div.body", body),
    refusal,
    foot && h("footer", foot),
    iconButton("close", "Close", leave, { is: { shut: true } }),
  );
  // The browser lets a dialog refuse Escape only once.
  el.addEventListener("keydown", (event) => event.key === "Escape" && leave(event));
  app.root.append(el);
  el.showModal();
  return {
    el,
    close: () => el.close(),
    say: (text) => (refusal.textContent = text && sentence(text)),
  };
}
