"""The colours, styles and number formats that make all sheets look like one product."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace

from xlplanner.report.sheet import Style

INK, FAINT, RULE, PAPER, WHITE = "#1F3A5F", "#5F6B7A", "#D0D7DE", "#F3F6F9", "#FFFFFF"
GOOD, DOUBTFUL, BAD, ALARM = "#DFF0DC", "#FFF3CD", "#FADBD8", "#B3261E"

# After Paul Tol's schemes, with those first that differ most for colour-blind readers and in grey.
SERIES = (
    "#332288 #CC6677 #88CCEE #44AA99 #AA4499 #882255 #DDCC77 #999933 #0077BB #BBBBBB #117733 #EE7733".split()
)
CURVES = "#332288 #EE7733 #882255 #AA4499 #44AA99 #117733 #0077BB #999933".split()  # dark, for thin lines
BARS = (  # light, for black text
    "#66A0D8 #F4986E #F2E088 #92D6BC #AAAA00 #BBCCEE #F0C419 #D98CB3 #CCDDAA #44BB99 #C2A5CF #FDB366 "
    "#5AAE61 #FFCCCC #A3C4BC #66CCCC #E78F8E #99DDFF #F6C9A0 #FFAABB #9999DD #CCA677 #BBCC33 #E7B7F0"
).split()

TITLE = Style(bold=True, size=16, colour=INK, valign="center")
HEADING = Style(bold=True, size=12, colour=INK)
HEADER = Style(bold=True, colour=WHITE, fill=INK, valign="center")
BODY = Style(edges=("bottom",), edge_colour=RULE, valign="top")
TOTAL = replace(BODY, bold=True, fill=PAPER)
ASIDE = Style(italic=True, colour=FAINT, valign="top")
SIGNATURE = Style(colour=FAINT, edges=("bottom",), edge_colour=FAINT)
LINK = replace(BODY, colour="#0B57D0", underline=True)

MOMENT = "ddd d mmm yyyy hh:mm"
HOURS = '#,##0.0" h"'
HOURS_OR_DASH = f'{HOURS};-{HOURS};"\u2013"'
PERCENT = "0.0%"
LINE_HEIGHT = 15.0  # points


@dataclass(frozen=True)
class Labels:
    """The planner's words for quantities and money."""

    unit: str
    currency: str

    def quantity(self, values: Iterable[float]) -> str:
        return number_format(values, self.unit)

    def money(self, values: Iterable[float]) -> str:
        return number_format(values, self.currency, decimals_below=10_000)


def number_format(values: Iterable[float], label: str = "", decimals_below: float = 100) -> str:
    """Decimals only where small figures need them. A zero shows as a dash."""
    sizes = sorted(abs(value) for value in values if abs(value) > 1e-9)
    has_fractions = any(abs(size - round(size)) > 1e-6 for size in sizes)
    is_small = has_fractions and (sizes[len(sizes) // 2] < decimals_below / 10 or sizes[-1] < decimals_below)
    digits = "#,##0.00" if is_small else "#,##0"
    if label:
        digits += _quoted(f" {label[:20]}")
    return f'{digits};-{digits};"\u2013"'


def named_format(name: str, shape: str) -> str:
    """A figure above zero then shows the name before it."""
    return _quoted(f"{name[:20]}: ") + shape


def _quoted(text: str) -> str:
    return '"' + text.replace('"', "''") + '"'


def duration(hours: float) -> str:
    whole, minutes = divmod(max(round(hours * 60), 1), 60)
    return " ".join(f"{number} {unit}" for number, unit in ((whole, "h"), (minutes, "min")) if number)


def height_for(text: str, width: float, size: float = 11) -> float:
    """The height in points of a row that shows all of a wrapped text."""
    lines = sum(math.ceil(len(line) * size / 11 / (0.98 * width)) or 1 for line in text.split("\n"))
    return min(lines * LINE_HEIGHT * size / 11 + 2, 409)
