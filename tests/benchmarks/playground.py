"""What a first visit to the playground loads, and how long it waits. Needs npm and Chromium.

python -m tests.benchmarks.playground
"""

import gzip
from collections import Counter
from statistics import median
from time import perf_counter
from urllib.parse import unquote, urlsplit

from denot.oracle.alternatives import names
from denot.teaching.playground import npm, site
from denot.teaching.playground.server import server
from tests.teaching.playground.browsing import Visitor, chromium, fragment, running

VISITS = 5
ENDLESS = {"program": "[ECHO 7; WHILE true [VAR x int; SET x 1]]", "steps": 10**12}


def part_of(name):
    if name.startswith("npm/"):
        return "Pyodide" if name.startswith("npm/pyodide") else "CodeMirror"
    return "denot and its libraries" if name.endswith(".zip") else "The page and the examples"


def visit(browser, address):
    """The seconds to each moment, and the files asked for, with an empty cache."""
    with browser.new_context() as context:
        visitor, asked, seconds = Visitor(context, address), set(), {}
        context.on("request", lambda request: asked.add(request.url))
        start = perf_counter()
        page = visitor.open()
        visitor.sees("#summary", "r = 47")
        seconds["The editor, and 6 against 47"] = perf_counter() - start
        assert visitor.choose("Output")[0].endswith("inZ(6)")
        seconds["The first result worked out in the browser"] = perf_counter() - start

        page.goto(address + fragment(ENDLESS))
        visitor.sees("#output", "7")
        start = perf_counter()
        page.click("#stop")
        assert visitor.run("[ECHO 1]") == ("1", "")
        seconds["From Stop to the next result"] = perf_counter() - start
    paths = {urlsplit(url).path for url in asked if url.startswith(address)}
    return seconds, {unquote(path[1:]) or site.INDEX for path in paths}


def main():
    files = site.build(names(), npm.download())
    with running(server(files, 0)) as address, chromium() as browser:
        visits = [visit(browser, address) for _ in range(VISITS)]
    plain, packed = Counter(), Counter()
    for name in visits[0][1]:
        for part in (part_of(name), "In all"):
            plain[part] += len(files[name])
            packed[part] += len(gzip.compress(files[name], 6))
    print("| Loaded | MB | MB with gzip |\n|---|---|---|")
    for part in sorted(plain, key=plain.get):
        print(f"| {part} | {plain[part] / 1e6:.2f} | {packed[part] / 1e6:.2f} |")
    print("\n| Wait | Seconds |\n|---|---|")
    for moment in visits[0][0]:
        print(f"| {moment} | {median(seconds[moment] for seconds, _ in visits):.1f} |")


if __name__ == "__main__":
    main()
