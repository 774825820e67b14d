"""A plain web server, and browsers that can reach nothing else, for tests and the benchmark."""

import json
import shutil
import zlib
from base64 import urlsafe_b64encode
from contextlib import contextmanager, suppress
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread

from denot.teaching.playground.npm import CDN

# A request that no test answers fails here, without asking any name server.
_CUT_OFF = ["--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]


class _OldServer(SimpleHTTPRequestHandler):
    """Like many, it has never heard of these types."""

    def guess_type(self, path):
        is_new = path.endswith((".mjs", ".wasm"))
        return "application/octet-stream" if is_new else super().guess_type(path)

    def handle(self):
        with suppress(ConnectionError):
            super().handle()

    def log_message(self, *_):
        pass


@contextmanager
def running(server):
    """The address of a server that runs in a thread."""
    with server:
        Thread(target=server.serve_forever, args=[0.05], daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/"
        finally:
            server.shutdown()


def hosting(folder):
    return running(ThreadingHTTPServer(("127.0.0.1", 0), partial(_OldServer, directory=folder)))


@contextmanager
def chromium():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"), args=_CUT_OFF)


@contextmanager
def firefox():
    """Playwright drives only its own build of Firefox, so this one is driven by Selenium."""
    from selenium import webdriver

    options = webdriver.FirefoxOptions()
    options.binary_location = find_firefox()
    options.add_argument("--headless")
    options.set_preference("network.proxy.type", 0)
    options.set_preference("network.dns.disabled", True)
    # With both paths given, Selenium downloads nothing.
    with webdriver.Firefox(
        options, webdriver.FirefoxService(shutil.which("geckodriver"))
    ) as driver:
        driver.set_window_size(1280, 800)
        yield driver


def find_firefox():
    return shutil.which("firefox-esr") or shutil.which("firefox")


def stand_in_for_the_cdn(context, packages):
    """Answer for the CDN from `packages`. Gives the list of the paths asked for, which grows."""
    asked = []

    def answer(route):
        asked.append(path := route.request.url.removeprefix(CDN))
        headers = {"Access-Control-Allow-Origin": "*", "Content-Type": "text/javascript"}
        route.fulfill(body=packages[path], headers=headers)

    context.route(f"{CDN}**", answer)
    return asked


def fragment(fields, version=1):
    """A link as the manual defines it."""
    packed = urlsafe_b64encode(zlib.compress(json.dumps(fields).encode()))
    return f"#{version}.{packed.decode().rstrip('=')}"


class Visitor:
    """Someone at the playground. `page` is the tab that they opened last."""

    def __init__(self, context, address):
        self.context, self.address, self.faults = context, address, []
        context.set_default_timeout(90_000)
        context.on("weberror", lambda fault: self.faults.append(fault.error))

    def replacing(self, name, script):
        answer = {"body": script, "content_type": "text/javascript"}
        self.context.route(f"**/{name}*", lambda route: route.fulfill(**answer))

    def stored_programs(self):
        entries = self.page.evaluate("Object.values(localStorage).map((v) => JSON.parse(v))")
        return sorted(entry["work"]["program"] for entry in entries)

    def holding_python_back(self):
        """It seems downloaded and never starts, which also makes a test quick."""
        self.replacing("worker.js", "postMessage({ kind: 'loaded', value: Infinity });")
        return self

    def with_a_download_that_hangs(self):
        self.replacing("pyodide.mjs", "export const loadPyodide = () => new Promise(() => {});")
        self.replacing("pyodide.asm.mjs", "export default null;")
        return self

    def open(self, link=""):
        self.page = self.context.new_page()
        self.page.goto(self.address + link)
        self.page.wait_for_selector("[role=tab][aria-selected=true]")
        return self.page

    @property
    def program(self):
        return "\n".join(self.page.locator(".cm-line").all_text_contents())

    @property
    def view(self):
        return self.page.frame_locator("iframe")

    def write(self, program):
        self.page.click(".cm-content")
        self.page.keyboard.press("ControlOrMeta+a")
        self.page.keyboard.insert_text(program)

    def run(self, program):
        self.write(program)
        self.page.click("#run")
        return self.result()

    def choose(self, tab):
        self.page.get_by_role("tab", name=tab).click()
        return self.result()

    def result(self):
        """The page or the text on the right, and the message there, once the run is over."""
        self.page.wait_for_selector("#panel[aria-busy=false]")
        if self.page.locator("iframe").count():
            return self.page.get_attribute("iframe", "srcdoc").strip(), None
        message = "\n".join(self.page.locator("#panel .fault div").all_text_contents())
        return self.page.text_content("#output").strip(), message

    def sees(self, selector, text):
        self.page.locator(selector).filter(has_text=text).first.wait_for()
