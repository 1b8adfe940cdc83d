"""Voila as the planner needs it: behind a token, and loading nothing from outside but tiles."""

import logging
import os
import re
import secrets
import sys
import tempfile
import threading
import webbrowser
from html import escape
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

from tornado.routing import Rule
from tornado.web import HTTPError
from traitlets.config import Config
from voila.app import Voila
from voila.tornado.handler import TornadoVoilaHandler

from vrp_core.planner.web import kernels
from vrp_core.planner.web.door import Door, Stranger, refuse

# The browser holds the page to this, whatever a widget's script would like to fetch.
POLICY = (
    "default-src 'self' 'unsafe-inline' 'unsafe-eval' data: blob:; img-src 'self' data: blob:{}; "
    "frame-ancestors 'self'"
)
_OUTSIDE_LINK = re.compile(r'<link [^>]*href="https?://[^>]*>')  # Voila's icon font, from a CDN
# On a very busy computer Voila may give up on finding the widget. Nothing is lost by a reload.
_TRY_AGAIN = """<script>
const watch = setInterval(() => {
  const [shown, tries] = [document.querySelector(".vrp"), Number(sessionStorage.tries ?? 0)];
  if (!shown && !document.body.innerText.includes("model not found")) return;
  clearInterval(watch);
  sessionStorage.tries = shown ? 0 : tries + 1;
  if (!shown && tries < 3) location.reload();
}, 500);
</script>"""


def launch(notebook: Path, door: Door, host: str, port: int, browser: bool, tiles: bool) -> None:
    """Serve until Ctrl-C."""
    config = Config()
    config.VoilaConfiguration.multi_kernel_manager_class = kernels.Kernels
    config.VoilaConfiguration.allow_template_override = "NO"
    config.VoilaConfiguration.allow_theme_override = "NO"
    sockets = tempfile.gettempdir()
    if os.name == "posix":  # in a private folder; any local user can listen to a kernel's ports
        config.KernelManager.transport = "ipc"
        sockets = sockets if len(sockets) <= 32 else "/tmp"  # a socket's path must be short
    headers = {
        "Content-Security-Policy": POLICY.format(" http: https:" * tiles),
        "Referrer-Policy": "strict-origin",  # OpenStreetMap wants one, and must not see the token
    }
    app = _App(
        config=config,
        ip=host,
        port=port,
        open_browser=True,  # for `launch_browser`, Voila's only call once the port is known
        log_level=logging.ERROR,
        token=os.environ.get("JUPYTER_TOKEN") or secrets.token_hex(24),
        connection_dir_root=sockets,
        config_file_paths=[],  # or a voila.py in the working folder would be run
        tornado_settings={"headers": headers},
    )
    app.door, app.opens_page = door, browser
    logging.getLogger("tornado").setLevel(logging.ERROR)  # its warnings quote the token
    app.initialize([str(notebook)])
    app.start()


class _App(Voila):  # type: ignore[misc]
    door: Door
    opens_page: bool

    @property
    def display_url(self) -> str:
        host = {"": "localhost", "0.0.0.0": "127.0.0.1", "::": "::1"}.get(self.ip) or self.ip
        host = f"[{host}]" if ":" in host else host
        return f"http://{host}:{self.port}/?{urlencode({'token': self.token})}"

    def init_handlers(self) -> list[Any]:
        unwanted = "/login", "/logout", "/voila/files/(.*)"
        routes = [
            (path, _Page if handler is TornadoVoilaHandler else handler, *rest)
            for path, handler, *rest in super().init_handlers()
            if path not in unwanted
        ]
        return [Rule(self.door, Stranger), *routes]

    def launch_browser(self) -> None:
        print(f"The planner runs until Ctrl-C, at\n{self.display_url}", file=sys.stderr, flush=True)
        if not self.opens_page:
            return
        # Through a private file, since other users can read a browser's command line.
        address, page = escape(self.display_url), Path(self.root_dir) / "open.html"
        refresh = f'<meta http-equiv="refresh" content="0;url={address}">'
        page.write_text(f'{refresh}<a href="{address}">Open the planner</a>', "utf-8")
        threading.Thread(target=webbrowser.open, args=(page.as_uri(), 2), daemon=True).start()


class _Page(TornadoVoilaHandler):  # type: ignore[misc]
    async def prepare(self) -> None:
        await super().prepare(_redirect_to_login=False)

    async def get(self, path: str = "") -> None:
        if not self.current_user:
            raise HTTPError(403)
        if path:
            return refuse(self, 404, "There is no such page.")
        self.xsrf_token  # noqa: B018 (sets the cookie with which a closing page ends its kernel)
        async with self.kernel_manager.opening:
            if not await self.kernel_manager.make_room():
                full = f"{kernels.MOST_KERNELS} pages of the planner are open"
                return refuse(self, 503, f"{full}. Close one, and load this page again.")
            await super().get(path)
            self.write(_TRY_AGAIN)

    def write(self, chunk: Any) -> None:
        super().write(_OUTSIDE_LINK.sub("", chunk) if isinstance(chunk, str) else chunk)

    def write_error(self, status_code: int, **_: Any) -> None:
        advice = {403: "Open the address that vrp planner printed, with its token."}
        refuse(self, status_code, advice.get(status_code, "The planner failed; see its terminal."))
