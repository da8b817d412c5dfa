"""The kinds of plant. Each is a folder with the same few files, and one name here."""

import importlib
from typing import TYPE_CHECKING, Any

from xlplanner.tables.words import same_label

if TYPE_CHECKING:
    from xlplanner.plants.plant_type import PlantType

_NAMES = ("lines", "batch", "make and pack", "network", "flow line", "grades")
FOLDERS = {name: name.replace(" ", "_") for name in _NAMES}


def load(name: str) -> "PlantType[Any, Any, Any]":
    found: PlantType[Any, Any, Any] = importlib.import_module(
        f"{__name__}.{FOLDERS[name]}.plant_type"
    ).PLANT_TYPE
    return found


def named(text: str) -> str | None:
    """A plant type's name, however it is spelt."""
    return next((name for name in FOLDERS if same_label(name) == same_label(text)), None)
