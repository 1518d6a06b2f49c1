"""What the pages of a draft share: where drafts are kept, their redline, and the choice of house style."""

from datetime import datetime
from typing import NamedTuple

from flask import abort

from ruletrail.drafting import api
from ruletrail.drafting.saved_work import NamedFile, SavedDraft, SavedWork
from ruletrail.model.errors import UsageError
from ruletrail.web.request_values import given
from ruletrail.web.shared_state import current_site

_OWN_STYLE = "own"  # stands for the exchange's own file, as `ruletrail exhibit --style` was last given it
_LOOKS = {
    "ice": ("ICE", "Deletions bracketed and struck; * * * for omissions"),
    "cboe": ("Cboe", "Underline and strike; “No changes.” for omissions"),
    "cme": ("CME", "Underscore and overstrike, then a clean copy"),
    "brackets": ("Brackets", "Deletions in brackets only"),
}


class StyleChoice(NamedTuple):
    value: str
    name: str
    look: str
    chosen: bool


def saved_work() -> SavedWork:
    """Unfiled drafts are confidential, so those who may only read see none."""
    site = current_site()
    if site.read_only:
        abort(404)
    return SavedWork(site.library)


def preview_of(saved: SavedDraft) -> api.Exhibit:
    return current_site().ask(_preview, saved.key, saved.saved)


def _preview(key: str, when_saved: datetime | None) -> api.Exhibit:
    saved = saved_work().load(key)
    return api.preview(current_site().library, saved.draft, as_of=saved.as_of, exchange=saved.exchange)


def style_choices(exchange: str) -> list[StyleChoice]:
    remembered = saved_work().style(exchange) or api.DEFAULT_STYLE
    looks = {name: _LOOKS.get(name, (name, "")) for name in api.style_names()}
    if not isinstance(remembered, str):
        looks, remembered = {_OWN_STYLE: ("Your own", remembered[0]), **looks}, _OWN_STYLE
    chosen = given("style") if given("style") in looks else remembered
    return [StyleChoice(value, *look, value == chosen) for value, look in looks.items()]


def given_style() -> str | NamedFile | None:
    """None for the remembered one. Any name but a built-in style's would be opened as a file."""
    style = given("style")
    if style not in (None, _OWN_STYLE, *api.style_names()):
        raise UsageError(f"There is no style “{style}”. Choose from {', '.join(api.style_names())}.")
    return None if style == _OWN_STYLE else style
