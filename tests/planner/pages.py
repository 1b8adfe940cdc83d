"""The page as the browser tests handle it. With VRP_SHOTS set to a folder, they leave pictures."""

import json
import os
from pathlib import Path

from playwright.sync_api import expect

from vrp_core.planner.desk import Desk
from vrp_core.planner.page import front_end

BARE = '<!doctype html><meta name="viewport" content="width=device-width"><body data-voila>'
MODEL = """async (state) => {
    let hear;
    const pass = async (request, pieces = []) => {
        const replies = await exchange(request, pieces.map((piece) => [...new Uint8Array(piece)]));
        for (const [reply, files] of JSON.parse(replies))
            hear(reply, files.map((bytes) => new Uint8Array(bytes)));
    };
    const model = { get: (name) => state[name], on: (_, then) => (hear = then), off() {} };
    model.send = (request, _, pieces) => (request.sources ? hear(state) : pass(request, pieces));
    const address = URL.createObjectURL(new Blob([state._esm], { type: "text/javascript" }));
    await (await import(address)).default.render({ model, el: document.body });
    setInterval(() => pass(null), 100);
}"""


class Planner:
    def __init__(self, page):
        self.page, self.errors = page, []
        page.set_default_navigation_timeout(120_000)  # a kernel starts for it
        page.on("pageerror", lambda error: self.errors.append(error.stack or ""))
        self.root = page.locator(".vrp")
        self.message, self.card = self.root.locator(".message"), self.root.locator(".card")
        self.dialog, self.totals = self.root.locator("dialog").last, self.root.locator(".totals")

    def open(self, address):
        self.page.goto(address)
        expect(self.totals).to_contain_text("Stops", timeout=240_000)
        return self

    def show(self, widget):
        """With no Jupyter between the front end and its desk, which saves starting one."""
        sent = []
        desk = Desk(widget.session, lambda *reply: sent.append(reply), draw_streets=True)

        def exchange(request, pieces):
            desk.answer(request, list(map(bytes, pieces))) if request else desk.poll()
            replies, sent[:] = [[reply, list(map(list, files))] for reply, files in sent], []
            return json.dumps(replies, allow_nan=False)

        self.page.expose_function("exchange", exchange)
        self.page.route(
            "http://127.0.0.1/", lambda route: route.fulfill(content_type="text/html", body=BARE)
        )
        self.page.goto("http://127.0.0.1/")
        self.page.evaluate(MODEL, widget.get_state() | {"sources": front_end()})
        expect(self.totals).to_contain_text("Stops")
        return self

    def press(self, words, within=None):
        (within or self.root).get_by_role("button", name=words, exact=True).click()

    def tab(self, name):
        self.root.get_by_role("tab", name=name).click()

    def says(self, text):
        expect(self.message).to_contain_text(text)

    def type_in(self, **fields):
        for label, text in fields.items():
            self.dialog.get_by_label(label, exact=True).fill(text)

    def seconds(self, seconds):
        self.press("Other ways to plan")
        self.type_in(Seconds=str(seconds))
        self.press("Close", self.dialog)

    def drop(self, *paths):
        """As from a file manager."""
        files = [[path.name, list(path.read_bytes())] for path in paths]
        script = """(files) => {
            const data = new DataTransfer();
            for (const [name, bytes] of files)
                data.items.add(new File([new Uint8Array(bytes)], name));
            return data;
        }"""
        self.root.dispatch_event("drop", {"dataTransfer": self.page.evaluate_handle(script, files)})

    def download(self, control, folder):
        with self.page.expect_download() as started:
            control.click()
        started.value.save_as(path := folder / started.value.suggested_filename)
        return path

    def row(self, vehicle):
        return self.root.locator(f'.row[data-vehicle="{vehicle}"]')

    def block(self, id):
        return self.root.locator(f'.stop[data-id="{id}"] .block')

    def route(self, vehicle):
        return self.row(vehicle).locator(".stop").evaluate_all("all => all.map(s => s.dataset.id)")

    def figure(self, name):
        return self.totals.locator("div", has_text=name).locator("dd").inner_text()

    def find(self, words):
        """Search the table, and select the first match."""
        self.root.get_by_label("Search the stops").fill(words)
        self.root.locator(".entry").first.click()
        self.root.get_by_label("Search the stops").fill("")

    def pin(self):
        """Where the selected stop is on the map, which its name points at."""
        script = """(el) => {
            const map = el.parentNode.getBoundingClientRect();
            return [map.x + parseFloat(el.style.left), map.y + parseFloat(el.style.top)];
        }"""
        self.page.evaluate("new Promise(requestAnimationFrame)")
        expect(self.root.locator(".callout")).to_be_visible()
        return self.root.locator(".callout").evaluate(script)

    def hold(self, start, end):
        """Drag between points or elements, and do not let go yet."""
        self.page.mouse.move(*middle(start))
        self.page.mouse.down()
        self.page.mouse.move(*middle(end), steps=4)
        return self.root.locator(".ghost")

    def shot(self, name):
        if folder := os.environ.get("VRP_SHOTS"):
            self.page.wait_for_timeout(1500)  # for the streets, which come after the routes
            self.page.screenshot(path=Path(folder) / f"{name}.png")


def middle(target):
    if isinstance(target, list | tuple):
        return target
    box = target.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
