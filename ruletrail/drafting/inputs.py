"""The files that drafting takes: from a path, from memory, or from the package."""

import os
import tomllib
from collections.abc import Collection
from difflib import get_close_matches
from importlib.resources import files
from pathlib import Path
from typing import Any

from ruletrail.ingest.read.text.decode import decode, garbled
from ruletrail.ingest.reader import load
from ruletrail.model.errors import InputError

Input = str | os.PathLike[str] | tuple[str, bytes]
"""A path, or a name and its bytes. The name serves only in messages."""


def opened(source: Input) -> tuple[str, bytes]:
    return source if isinstance(source, tuple) else (Path(source).name, load(source))


def packaged(name: str) -> tuple[str, bytes]:
    return Path(name).name, files("ruletrail.drafting").joinpath(name).read_bytes()


def text_in(source: Input) -> tuple[str, str]:
    """The file's name and its text."""
    name, data = opened(source)
    text = decode(data, name)
    if passages := garbled(text):
        raise InputError(
            f"{name} does not seem to be encoded as UTF-8: it reads “{' '.join(passages[0].split())}”. Save "
            "it as UTF-8."
        )
    return name, text


def settings_in(source: Input, keys: Collection[str]) -> tuple[str, dict[str, Any]]:
    """A TOML file's name and values. A misspelt key is an error, or its value would be lost in silence."""
    name, text = text_in(source)
    try:
        values = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{name} is not valid TOML: {error}.") from None
    for key in values:
        if key not in keys:
            near = get_close_matches(key[:80], keys, 1)
            hint = f"Is “{near[0]}” meant?" if near else f"The keys are: {', '.join(keys)}."
            raise InputError(f"{name} has the unknown key “{key}”. {hint}")
    return name, values
