"""`vrp planner` lets in its own user alone, keeps few kernels, and loads only tiles from afar."""

import http.client
import re
import sys
import time
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from tests.support.servers import answering

KERNELS = "from vrp_core.planner.web import kernels\n"
UPGRADE = {"Connection": "Upgrade", "Upgrade": "websocket", "Sec-WebSocket-Version": "13"}
UPGRADE["Sec-WebSocket-Key"] = "MDEyMzQ1Njc4OWFiY2RlZg=="


def get(planner, path="/", token=True, **headers):
    """The status and the text. It always connects to the planner itself, whatever the headers."""
    address = urlsplit(planner.address)
    connection = http.client.HTTPConnection("127.0.0.1", address.port, timeout=120)
    connection.request("GET", f"{path}?{address.query if token else ''}", headers=headers)
    with connection.getresponse() as answer:
        return answer.status, answer.read().decode()


def kernel_in(html):
    return re.search(r'"kernelId": "([^"]+)"', html)[1]


def lives(planner, kernel):
    return get(planner, f"/api/kernels/{kernel}")[0] == 200


def until(holds):
    for _ in range(600):
        if holds():
            return True
        time.sleep(0.1)
    return False


def opened(page, planner):
    """Its kernel."""
    html = page.goto(planner.address).text()
    expect(page.locator(".vrp .totals")).to_contain_text("24")
    return kernel_in(html)


def test_it_takes_the_token_our_own_name_and_our_own_page(serve_planner):
    planner = serve_planner()
    port, kernel = urlsplit(planner.address).port, kernel_in(get(planner)[1])
    foreign, socket = f"rebound.example:{port}", f"/api/kernels/{kernel}/channels"
    statuses = {
        "page without the token": get(planner, token=False),
        "page with a wrong one": get(planner, token=False, Authorization="token guess"),
        "kernel without it": get(planner, f"/api/kernels/{kernel}", token=False),
        "socket without it": get(planner, socket, token=False, **UPGRADE),
        "page by a foreign name": get(planner, Host=foreign),
        "script by a foreign name": get(planner, "/voila/static/voila.js", Host=foreign),
        "socket by it": get(planner, socket, Host=foreign, Origin=f"http://{foreign}", **UPGRADE),
        "socket from another port": get(planner, socket, Origin="http://127.0.0.1:1", **UPGRADE),
    }
    assert {case: answer[0] for case, answer in statuses.items()} == dict.fromkeys(statuses, 403)
    assert "the address that vrp planner printed" in statuses["page without the token"][1]
    own = {"Host": f"localhost:{port}", "Origin": f"http://localhost:{port}"}
    assert get(planner, socket, **own, **UPGRADE)[0] == 101
    assert get(planner, "/open.html")[0] == 404


@pytest.mark.parametrize(
    ("host", "on_loopback", "on_a_network"),
    [
        ("[::1]:8866", True, True),
        ("Office.example:443", True, True),
        ("192.0.2.7:8866", False, True),
        ("localhost.example", False, False),
        ("127.0.0.1.example:8866", False, False),
        ("", False, False),
    ],
)
def test_which_names_are_ours(host, on_loopback, on_a_network):
    from vrp_core.planner.web.door import Door

    doors = Door(["office.example"], local=True), Door(["office.example"], local=False)
    assert [door.admits(host, None) for door in doors] == [on_loopback, on_a_network]


def test_the_browser_is_let_in_by_a_private_file_and_not_by_its_command_line(
    serve_planner, page, tmp_path, save
):
    browser = save("browser.py", "import sys; open('opened.txt', 'w').write(sys.argv[1] + '\\n')")
    planner, told = serve_planner(browser=f"{sys.executable} {browser} %s"), tmp_path / "opened.txt"
    assert until(lambda: told.exists() and told.read_text().endswith("\n"))
    file = told.read_text().strip()
    assert Path(urlsplit(file).path).parent.stat().st_mode & 0o077 == 0
    page.context.route("file://**", lambda route: route.continue_())
    page.goto(file)
    expect(page.locator(".vrp .totals")).to_contain_text("24")
    assert (page.url, "token" in file) == (planner.address, False)


def test_a_page_on_which_voila_lost_the_widget_loads_again(serve_planner, page):
    def lose(route):
        html = route.fetch(timeout=120_000).text()
        retry = html[html.rindex("<script>") :]
        route.fulfill(content_type="text/html", body=f"<body>model not found{retry}")

    planner = serve_planner()
    page.route(planner.address, lose, times=1)
    page.goto(planner.address)
    expect(page.locator(".vrp .totals")).to_contain_text("24")


def test_visits_leave_no_more_than_four_kernels(serve_planner):
    planner = serve_planner()
    kernels = [kernel_in(get(planner)[1]) for _ in range(6)]
    assert [lives(planner, kernel) for kernel in kernels] == [False] * 2 + [True] * 4


def test_an_open_page_keeps_its_kernel_and_one_that_has_gone_does_not(serve_planner, page):
    quickly = "kernels.MOST_KERNELS, kernels.CHECK_SECONDS, kernels.ABANDONED_CHECKS = 2, 1, 8"
    planner = serve_planner(first=KERNELS + quickly)
    kept, abandoned = opened(page, planner), kernel_in(get(planner)[1])
    assert until(lambda: not lives(planner, abandoned))
    assert lives(planner, kept)

    closed = opened(second := page.context.new_page(), planner)
    assert get(planner) == (
        503,
        "2 pages of the planner are open. Close one, and load this page again.\n",
    )
    second.close()
    assert until(lambda: not lives(planner, closed))
    page.get_by_role("button", name="Add stop").click()
    expect(page.get_by_label("Demand", exact=True)).to_be_visible()


def test_even_an_open_page_is_ended_once_it_has_long_been_idle(serve_planner, page):
    planner = serve_planner(first=f"{KERNELS}kernels.CHECK_SECONDS, kernels.IDLE_SECONDS = 1, 12")
    kernel = opened(page, planner)
    assert until(lambda: not lives(planner, kernel))


def test_only_tiles_come_from_outside_and_they_never_see_the_token(serve_planner, page):
    page.on("request", lambda request: asked.append(request.url))
    asked = []
    with answering(lambda _: (404, None)) as (tiles, requests):
        planner = serve_planner("--tiles", tiles + "/{z}/{x}/{y}.png")
        opened(page, planner)
        assert until(lambda: page.wait_for_timeout(1) or requests)
    own, tile_host = urlsplit(planner.address).netloc, urlsplit(tiles).netloc
    assert {urlsplit(url).netloc for url in asked} - {""} == {own, tile_host}
    assert {request.headers["Referer"] for request in requests} == {f"http://{own}/"}
    credit = page.locator(".leaflet-control-attribution")
    expect(credit).to_contain_text(f"Tiles from {tile_host}")
    assert "OpenStreetMap" not in credit.inner_text()


@pytest.mark.parametrize(
    ("url", "given", "credit"),
    [
        (None, None, "© OpenStreetMap contributors"),
        ("https://{s}.basemaps.cartocdn.com/light_all/{z}/{x}/{y}.png", None, "CARTO"),
        ("https://a.tile.opentopomap.org/{z}/{x}/{y}.png", None, "OpenTopoMap"),
        ("https://me:pw@maps.example/{z}/{x}/{y}.png?key=k", None, "Tiles from maps.example"),
        ("https://maps.example/{z}/{x}/{y}.png", "© <Ours>", "© &lt;Ours&gt;"),
    ],
)
def test_the_tiles_provider_is_credited(url, given, credit):
    from vrp_core.planner.tiles import tiles_at

    assert credit in tiles_at(url, given).credit
