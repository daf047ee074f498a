"""How quick the review page is on a large job, in a real browser."""

import re
import shutil
import subprocess
import time
from argparse import Namespace

import numpy as np
import psutil
from commands import COMMAND
from large import loaded, sync
from measure import row, table, timed
from playwright.sync_api import Page, sync_playwright

IDLE = "body[aria-busy=false]"
# Timed in the page, from the key until the server has answered and the row is drawn.
DECIDE = """async () => {
    const started = performance.now();
    document.body.dispatchEvent(new KeyboardEvent("keydown", { key: "a", bubbles: true }));
    while (document.body.ariaBusy === "true") await new Promise((go) => setTimeout(go));
    return document.querySelector("[data-decision=accept]") && performance.now() - started;
}"""


def _press(page: Page, key: str) -> None:
    page.keyboard.press(key)
    page.wait_for_selector(IDLE)


def _decide_on_next(page: Page) -> float:
    _press(page, "n")
    time.sleep(0.2)
    return float(page.evaluate(DECIDE))


def _spread(milliseconds: list[float]) -> str:
    median, high = np.percentile(milliseconds, [50, 95])
    return f"median {median:.0f} ms, 95% within {high:.0f}, slowest {max(milliseconds):.0f}, of {len(milliseconds)}"


def measure_page(*arguments: object) -> None:
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        page.set_default_timeout(600_000)
        started = time.perf_counter()
        with subprocess.Popen(
            [COMMAND, "review", "--no-browser", *map(str, arguments)], stdout=subprocess.PIPE, text=True
        ) as server:
            try:
                address = next(line.strip() for line in server.stdout or () if re.search("token=", line))
                row("from the command to its address", f"{time.perf_counter() - started:.2f} s")
                seconds, _ = timed(lambda: (page.goto(address), page.wait_for_selector("#rows li")))
                row("from there to the first paper", f"{seconds:.2f} s")
                while_reading = []
                while "at least" in page.inner_text("#progress") or not while_reading:
                    while_reading.append(_decide_on_next(page))
                row("all papers are listed after", f"{time.perf_counter() - started:.0f} s")
                row("a decision until then", _spread(while_reading))
                page.wait_for_selector("li.runner-up")
                row("a decision after that", _spread([_decide_on_next(page) for _ in range(100)]))
                row("the view by keyword", f"{timed(lambda: _press(page, 'v'))[0]:.2f} s")
                row("the server's memory", f"{psutil.Process(server.pid).memory_info().rss / 1e9:.2f} GB")
            finally:
                server.terminate()


def review_page(options: Namespace) -> None:
    table(f"The review page on {options.nodes:,} generated papers in Neo4j, once", "what", "measured")
    with loaded(options.nodes) as (server, _):
        sync(server)
        measure_page("--env-file", server.env_file)
