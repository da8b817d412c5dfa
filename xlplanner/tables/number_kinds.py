"""Columns that hold figures."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, time
from decimal import Decimal
from fractions import Fraction
from typing import ClassVar

from xlplanner.tables import words
from xlplanner.tables.grid import Formatted
from xlplanner.tables.notation import LONGEST_VALUE, BadCell, Notation, number_in
from xlplanner.tables.plain_kinds import Kind, text_of
from xlplanner.tables.units import hours_in, split_per

LARGEST = 1e12  # solvers lose the small figures beside anything larger


@dataclass(frozen=True)
class Number(Kind):
    """Zero or more."""

    numeric: ClassVar[bool] = True
    is_share: ClassVar[bool] = False  # so that a percentage in it is no slip
    above_zero: bool = False
    whole: bool = False

    @property
    def holds(self) -> str:
        return f"a {'whole ' if self.whole else ''}number{' above 0' if self.above_zero else ''}"

    def scale(self, unit: str) -> tuple[float, Sequence[str]]:
        return 1.0, split_per(unit)

    def wanted(self, scale: float) -> str:
        """What a cell should hold, under a header that may bring its own unit."""
        return self.holds

    def read(self, cell: object, notation: Notation, scale: float = 1.0) -> float:
        value = self.measure(cell, notation, scale)
        if value is not None and 0 < value <= LARGEST and not self.whole:
            return value
        text = text_of(cell)
        if value is None or value != value:
            what = "a date or time, not a number" if isinstance(cell, date | time) else "not a number"
            raise BadCell(f'"{text}" is {what}. Enter {self.wanted(scale)}.')
        if value < 0 or (self.above_zero and value == 0):
            least = "above 0" if self.above_zero else "of 0 or more"
            raise BadCell(f"{text} is {'negative' if value else 'too small'}. Enter a number {least}.")
        if value > LARGEST:
            raise BadCell(f"{value:g} is too large to plan with. Enter at most {LARGEST:,.0f}.")
        if self.whole and abs(value - round(value)) > 1e-9:  # a formula may give 2.9999999999999996
            raise BadCell(f"{text} is not a whole number. Round it.")
        return round(value) if self.whole else value

    def measure(self, cell: object, notation: Notation, scale: float) -> float | None:
        if isinstance(cell, str):
            text = words.tidy(cell)
            number = number_in(text.removesuffix("%").rstrip(), notation)
            return None if number is None else number / (100 if text.endswith("%") else 1) * scale
        if isinstance(cell, int | float | Decimal | Fraction) and not isinstance(cell, bool):
            return math.inf if isinstance(cell, int) and abs(cell) > 1e300 else float(cell) * scale
        return None


@dataclass(frozen=True)
class PerHour(Number):
    def scale(self, unit: str) -> tuple[float, Sequence[str]]:
        label, per = split_per(unit)
        hours = hours_in(per) if per else 1.0
        if hours is None:
            raise BadCell(
                f'"{per}" is no unit of time. Write (per min), (per hour), (per day) or (per week).'
            )
        return 1 / hours, (label,)

    def measure(self, cell: object, notation: Notation, scale: float) -> float | None:
        """A cell may bring its own unit: "20/min", "1200 kg/h"."""
        if isinstance(cell, str | Formatted):
            figure, per = split_per(text_of(cell)[:LONGEST_VALUE])
            if hours := hours_in(per):
                return super().measure(figure if isinstance(cell, str) else cell, notation, 1 / hours)
        return super().measure(cell, notation, scale)


@dataclass(frozen=True)
class Percentage(Number):
    """Read as a fraction."""

    is_share: ClassVar[bool] = True

    @property
    def holds(self) -> str:
        return "a percentage"

    def scale(self, unit: str) -> tuple[float, Sequence[str]]:
        return (0.01, ()) if unit == "%" else (1.0, (unit,))

    def measure(self, cell: object, notation: Notation, scale: float) -> float | None:
        if text_of(cell).endswith("%"):
            return super().measure(cell, notation, 1.0)
        fraction = super().measure(cell, notation, scale)
        if fraction is not None and fraction >= 1:
            raise BadCell(f"{text_of(cell)} would be {fraction:.0%}. Add the sign, as in {text_of(cell)}%.")
        return fraction
