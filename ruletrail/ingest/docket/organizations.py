"""Between the docket's codes for organizations and a library's codes for exchanges."""

import re
import tomllib
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import NamedTuple

from ruletrail.ingest.parse.letter.exchanges import exchange_key


class _Known(NamedTuple):
    exchange: str
    name_key: str
    codes: tuple[str, ...]


@cache
def _known() -> tuple[_Known, ...]:
    table = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))
    return tuple(_Known(code, exchange_key(row["name"]), tuple(row["codes"])) for code, row in table.items())


def exchange_for(organization: str, held: Mapping[str, str]) -> str:
    """The library's code for an organization. `held` has the library's exchanges, with their names."""
    own = re.sub(r"[^\w&.-]", "", organization.upper())
    known = next((row for row in _known() if organization in row.codes or own == row.exchange), None)
    if not known or known.exchange in held:
        return known.exchange if known else own
    named = [code for code, name in held.items() if name and exchange_key(name) == known.name_key]
    # The library may use the docket's code itself, unless for an exchange of another name.
    is_same = own in held and all(exchange_key(held[own]) != row.name_key for row in _known())
    return named[0] if named else own if is_same else known.exchange


def organizations_for(exchange: str, held: Mapping[str, str]) -> list[str]:
    """The codes that the docket is known to have had for an exchange, today's first; or else its own."""
    codes = [code for row in _known() for code in row.codes if exchange_for(code, held) == exchange]
    is_anothers = any(exchange in row.codes for row in _known())
    return codes or ([] if is_anothers else [exchange])
