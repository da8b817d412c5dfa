"""What a column can hold. Declarations use these names."""

from datetime import datetime
from typing import Annotated

from xlplanner.tables.number_kinds import Number, Percentage, PerHour
from xlplanner.tables.plain_kinds import Choice, Flag, Kind, Ref, Weekdays, text_of
from xlplanner.tables.time_kinds import Clock, Duration, PointInTime

__all__ = [
    "Amount",
    "Choice",
    "Clock",
    "Count",
    "Days",
    "Duration",
    "Flag",
    "Hourly",
    "Hours",
    "Kind",
    "Moment",
    "Number",
    "PerHour",
    "Percentage",
    "PointInTime",
    "Positive",
    "Ref",
    "Share",
    "Speed",
    "Text",
    "TimeOfDay",
    "Weekdays",
    "YesNo",
    "text_of",
]

Text = Annotated[str, Kind()]
YesNo = Annotated[bool, Flag()]
Amount = Annotated[float, Number()]
Positive = Annotated[float, Number(above_zero=True)]
Count = Annotated[int, Number(whole=True)]
Hours = Annotated[float, Duration()]
Hourly = Annotated[float, PerHour()]
Speed = Annotated[float, PerHour(above_zero=True)]
Share = Annotated[float, Percentage()]
TimeOfDay = Annotated[float, Clock()]
Days = Annotated[tuple[int, ...], Weekdays()]
Date = Annotated[datetime, PointInTime(relative=False)]
Moment = Annotated[datetime | float, PointInTime()]
