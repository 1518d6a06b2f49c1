"""Someone who uses the app without a browser, and so without its script."""

import io
import time
from pathlib import Path

from lxml import html

from ruletrail import Library
from ruletrail.web.app import create_app


class Page:
    def __init__(self, response):
        self.response, self.status = response, response.status_code
        self.address = response.request.full_path.rstrip("?")
        self.tree = html.fromstring(response.text)

    def named(self, name):
        """The text of each element of a class."""
        return [_text(element) for element in self.tree.find_class(name)]

    def texts(self, path):
        return [_text(element) for element in self.tree.xpath(path)]

    def link(self, label):
        return next(a.get("href") for a in self.tree.iter("a") if _text(a).startswith(label))

    @property
    def heading(self):
        return self.texts("//h1")[0]


def _text(element):
    return " ".join(element.text_content().split())


class Visitor:
    def __init__(self, library, **options):
        app = create_app(library if isinstance(library, Library) else Library(library), **options)
        app.testing = True
        self.client, self.key = app.test_client(), app.jinja_env.globals["form_key"]

    def open(self, address):
        return Page(self.client.get(address, follow_redirects=True))

    def send(self, address, **fields):
        return Page(self.client.post(address, data={"key": self.key} | fields, follow_redirects=True))

    def upload(self, *files, **fields):
        """The report, once the reading is done."""
        page = self.send("/uploads", files=list(files), **fields)
        while page.tree.xpath("//*[@data-working]"):
            time.sleep(0.05)
            page = self.open(page.address)
        return page


def sent(content, name=None):
    """A file for a form: from a path, or from text or bytes and a name."""
    if isinstance(content, Path):
        content, name = content.read_bytes(), name or content.name
    return io.BytesIO(content.encode() if isinstance(content, str) else content), name
