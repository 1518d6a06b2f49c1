"""What the tests in Chromium share."""

from importlib.resources import files

QUIET = [
    "--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic",
    "--no-first-run",
]  # fmt: skip
LAPTOP, PHONE = {"width": 1366, "height": 860}, {"width": 375, "height": 800}
PATIENCE = 120_000  # milliseconds, for a machine that is busy with other tests
AXE = files("axe_playwright_python").joinpath("axe.min.js")


def accessibility_faults(page):
    """What axe finds serious on the page in hand, and whether it is too wide for a phone."""
    page.evaluate("document.querySelectorAll('main details').forEach(details => details.open = true)")
    page.evaluate(AXE.read_text(encoding="utf-8"))  # through the debugger, so the policy stays as it is
    found = page.evaluate("axe.run({resultTypes: ['violations']})")["violations"]
    faults = [(page.url, v["id"]) for v in found if v["impact"] in ("serious", "critical")]
    page.set_viewport_size(PHONE)
    if page.evaluate("document.documentElement.scrollWidth > innerWidth"):
        faults.append((page.url, "too wide"))
    page.set_viewport_size(LAPTOP)
    return faults
