"""House styles: how an exhibit shows additions, deletions and unchanged text."""

import re
from dataclasses import dataclass, fields
from importlib.resources import files
from pathlib import Path
from typing import Literal

from ruletrail.drafting.inputs import Input, packaged, settings_in
from ruletrail.model.errors import InputError, UsageError
from ruletrail.render.report import Marks

_CHOICES = {"additions": ("underline", "double"), "deletions": ("strike", "brackets", "brackets+strike")}
HEADING = re.compile(r"([^{}]*)\{number\}([^{}]*)\{title\}")


@dataclass(frozen=True, slots=True)
class HouseStyle:
    """The built-in files, such as styles/ice.toml, explain each field."""

    legend: str
    title: str = "Exhibit A"
    heading: str = "Rule {number}. {title}"
    additions: Literal["underline", "double"] = "underline"
    deletions: str = "strike"
    colour: bool = False
    omission: str = "* * *"
    unchanged: str = ""
    clean_copy: str = ""

    @property
    def marks(self) -> Marks:
        return Marks(self.additions, "plain" if self.deletions == "brackets" else "strike", self.colour)


def style_names() -> list[str]:
    """The built-in styles."""
    return sorted(Path(file.name).stem for file in files(__package__).joinpath("styles").iterdir())


def load_style(style: Input) -> HouseStyle:
    """A built-in style by its name, or a TOML file."""
    if isinstance(style, str) and style.lower() in style_names():
        style = packaged(f"exhibit/styles/{style.lower()}.toml")
    elif isinstance(style, str) and style.isalnum() and not Path(style).exists():
        raise UsageError(
            f"There is no style “{style}”. Choose from {', '.join(style_names())}, or name a TOML file."
        )
    name, values = settings_in(style, [field.name for field in fields(HouseStyle)])
    for key, value in values.items():
        if not isinstance(value, bool if key == "colour" else str):
            raise InputError(
                f"In {name}, {key} must be {'true or false' if key == 'colour' else 'text in quotes'}."
            )
        if key in _CHOICES and value not in _CHOICES[key]:
            raise InputError(f"In {name}, {key} must be one of: {', '.join(_CHOICES[key])}.")
    if not values.get("legend", "").strip():
        raise InputError(f"{name} has no legend. An exhibit must say what its marks mean.")
    found = HouseStyle(**values)
    if not HEADING.fullmatch(found.heading):
        raise InputError(f"In {name}, heading must hold {{number}} and end with {{title}}.")
    if not found.omission.strip():
        raise InputError(f"In {name}, omission is empty. Text that is left out must be marked.")
    return found
