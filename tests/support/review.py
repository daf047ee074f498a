"""A running `happygraph review`, and a person at its page."""

import json
import re
import urllib.error
import urllib.request

import pytest

from support.commands import spawn


class Review:
    def __init__(self, *arguments):
        self.process = spawn("review", *arguments, "--no-browser")
        found = next(
            filter(None, (re.search(r"(http://\S+)/\?token=(\S+)", line) for line in self.process.stdout)), None
        )
        assert found, self.process.stderr.read()
        self.address, self.origin, self.token = found[0], found[1], found[2]

    def request(self, path, body=None, **headers):
        data = None if body is None else json.dumps(body).encode()
        request = urllib.request.Request(self.origin + path, data, {"Authorization": f"Bearer {self.token}"} | headers)
        try:
            with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request) as response:
                return response.status, response.read().decode()
        except urllib.error.HTTPError as error:
            return error.code, error.read().decode()

    def ask(self, action, **body):
        status, text = self.request(f"/api/{action}", body)
        assert status == 200, text
        return json.loads(text)

    def kill(self):
        self.process.kill()
        return self.process.communicate()


@pytest.fixture
def review():
    started = []

    def start(*arguments):
        started.append(Review(*arguments))
        return started[-1]

    yield start
    for each in started:
        if each.process.poll() is None:
            assert "Traceback" not in each.kill()[1]


class Reviewer:
    """Uses the keyboard alone."""

    def __init__(self, page, address):
        self.page = page
        self.faults = []
        page.on("pageerror", lambda error: self.faults.append(error))
        page.on("dialog", lambda dialog: (self.faults.append(dialog.message), dialog.accept()))
        page.on("request", lambda request: "//127.0.0.1:" in request.url or self.faults.append(request.url))
        page.set_viewport_size({"width": 1280, "height": 800})
        page.set_default_timeout(60_000)
        page.goto(address)
        self.wait()

    def wait(self):
        self.page.wait_for_selector("body[aria-busy=false]")
        assert not self.faults

    def press(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)
        self.wait()

    def type(self, key, text):
        self.page.keyboard.press(key)
        self.page.keyboard.type(text)
        self.press("Enter")

    def text(self, selector):
        return self.page.locator(selector).inner_text()

    def labels(self, which=":not(.runner-up)"):
        return self.page.locator(f"#rows li{which} .label").all_text_contents()

    def decided(self):
        return self.labels("[data-decision=accept]"), self.labels("[data-decision=reject]")

    def paper(self):
        return next(fact for fact in self.text("#facts").split(" · ") if fact.startswith("WOS:"))
