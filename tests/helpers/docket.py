"""An invented docket: its pages as text, and a site on this machine that serves them."""

import os
import threading
from dataclasses import dataclass, field
from datetime import date, datetime
from html import escape
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

FOLDER = "/IndustryOversight/IndustryFilings/"
RULES, TERMS, PRODUCTS = "TradingOrganizationRules", "PTCDCMRules", "TradingOrganizationProducts"
CLEARING, SWAPS = "ClearingOrganizationRules", "SwapExecutionFacilityRules"
HEADINGS = {
    RULES: "Designated Contract Market Rules",
    TERMS: "Product Terms and Conditions Rules",
    PRODUCTS: "Designated Contract Market Products",
    CLEARING: "Clearing Organization Rules",
    SWAPS: "Swap Execution Facility Rules",
}
FOOT = '<script src="/cdn-cgi/challenge-platform/main.js"></script>'  # as on every page of the real site


@dataclass
class Row:
    number: int
    received: str
    description: str = "Submission"
    status: str = "Certified"
    day: str = ""  # of the status; the day of receipt unless given
    organization: str = "QFX"
    register: str = RULES
    remarks: str = ""
    documents: dict = field(default_factory=dict)  # addresses, by label

    def __post_init__(self):
        self.day = self.day or self.received

    def facts(self):
        if self.register == PRODUCTS:
            named = {"Product Name": self.description, "Type": "Future"}
        else:
            named = {"Filing Description": self.description, "Receipt Date": self.received}
        return {
            "Organization": self.organization,
            **named,
            "Status": self.status,
            "Date": self.day,
            "Remarks": self.remarks,
        }


def list_page(rows, register=RULES, *, page=0, last=0, menu=("QFX",), **asked):
    options = "".join(
        f'<option value="{code}"{" selected" * (code == asked.get("Organization"))}>{code}</option>'
        for code in menu
    )
    fields = "".join(f'<input name="{k}" value="{v}">' for k, v in asked.items() if k != "Organization")
    head = "".join(f"<th>{name}</th>" for name in [*Row(0, "", register=register).facts(), "Documents"])
    body = "".join(_row(row) for row in rows) or '<tr><td colspan="7">Nothing was found.</td></tr>'
    pager = f'<a href="?page={page}" aria-current="page">{page + 1}</a>' * bool(last)
    pager += f'<a href="?page={page + 1}" rel="next">next</a>' * (page < last)
    return (
        f'<!DOCTYPE html><html><body><h1>Site</h1><form action="{FOLDER}{register}" method="post">'
        f'<h1 class="filac-heading">{HEADINGS[register]}</h1>'
        f'<select name="Organization"><option value="">ALL</option>{options}</select>{fields}'
        f'<table id="edit-table"><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>'
        f'<nav class="pager-nav">{pager}</nav></form>{FOOT}</body></html>'
    )


def _row(row):
    values = (
        f"{date.fromisoformat(v):%m/%d/%Y}" if k.endswith("Date") else v for k, v in row.facts().items()
    )
    cells = "".join(f"<td>{escape(value)}</td>" for value in values)
    return f'<tr>{cells}<td><a href="{FOLDER}{row.register}/{row.number}">{len(row.documents)}</a></td></tr>'


def record_page(row):
    lines = "".join(f"<p>{name}: {escape(value)}</p>" for name, value in row.facts().items())
    links = "".join(
        f'<tr><td><a href="{to}">{escape(label)}</a></td></tr>' for label, to in row.documents.items()
    )
    return (
        "<!DOCTYPE html><html><body><div>"
        f'<h1 class="filac-heading">{HEADINGS[row.register]} : {row.number} </h1>'
        f'{lines}<table class="filing-table">{links}</table></div>{FOOT}</body></html>'
    )


def save(shelf, seen, *pages):
    """Add pages to the shelf's library, as though a browser had saved them on a day."""
    paths = [shelf.write(f"page-{len(list(shelf.folder.iterdir()))}.html", page) for page in pages]
    for path in paths:
        os.utime(path, (datetime.fromisoformat(f"{seen}T12:00").timestamp(),) * 2)
    return shelf.library.add_docket(*paths)


def save_whole(shelf, seen, *rows, menu=("QFX",), **asked):
    """All three of an exchange's lists."""
    pages = (
        list_page([r for r in rows if r.register == name], name, menu=menu, **asked)
        for name in (RULES, TERMS, PRODUCTS)
    )
    return save(shelf, seen, *pages)


class MockSite:
    """`faults` has, by the end of an address, answers that are each given once before the right one."""

    def __init__(self):
        self.rows, self.files, self.faults, self.requests, self.agents = [], {}, {}, [], set()
        self.a_page = 2
        site = self

        class Handler(BaseHTTPRequestHandler):
            def do_GET(self):
                site.requests.append(self.path)
                site.agents.add(self.headers["User-Agent"])
                status, headers, body = site.answer(self.path)
                body = body.encode() if isinstance(body, str) else body
                self.send_response(status)
                for name, value in ({"Content-Length": len(body)} | headers).items():
                    self.send_header(name, value)
                self.end_headers()
                self.wfile.write(body)

            def log_message(self, *arguments):
                pass

        self.server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        self.server.handle_error = lambda *arguments: None  # a client may hang up
        self.url = f"http://127.0.0.1:{self.server.server_port}"
        threading.Thread(target=self.server.serve_forever, args=(0.01,), daemon=True).start()

    def close(self):
        self.server.shutdown()
        self.server.server_close()

    def publish(self, row, files):
        """`files` has each document's name and content, by its label."""
        for label, (name, content) in files.items():
            row.documents[label] = f"/filings/{name}"
            self.files[f"/filings/{name}"] = content
        self.rows.append(row)
        return row

    def answer(self, address):
        for ending, answers in self.faults.items():
            if address.endswith(ending) and answers:
                fault = answers.pop(0)
                return fault() if callable(fault) else fault
        path, asked = urlsplit(address).path, dict(parse_qsl(urlsplit(address).query))
        register, _, number = path.removeprefix(FOLDER).partition("/")
        rows = [row for row in self.rows if row.register == register]
        if register in HEADINGS and number:
            return 200, {}, record_page(next(row for row in rows if row.number == int(number)))
        if register in HEADINGS:
            return 200, {}, self._list(register, rows, int(asked.pop("page", 0)), asked)
        return (200, {}, self.files[path]) if path in self.files else (404, {}, "Not found")

    def _list(self, register, rows, page, asked):
        menu = sorted({"OTHER", *(row.organization for row in rows)})
        since = asked.get("Receipt_Date_From") or asked.get("Date_From") or ""
        until = asked.get("Receipt_Date_To") or asked.get("Date_To") or "9"
        rows = [r for r in rows if r.organization == asked["Organization"] and since <= r.received <= until]
        rows.sort(key=lambda row: row.day, reverse=True)
        shown, last = rows[page * self.a_page :][: self.a_page], max(0, (len(rows) - 1) // self.a_page)
        return list_page(shown, register, page=page, last=last, menu=menu, **asked)
