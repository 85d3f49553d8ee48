"""Timelines that begin where and when the user is."""

from datetime import datetime, time, timedelta
from typing import Any
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from PySide6.QtCore import QTimeZone


def from_midnight(days_ahead: int = 0) -> dict[str, Any]:
    """A timeline's zone and start. A zone without a known name is given by its offset alone."""
    midnight = datetime.combine(datetime.now().date() + timedelta(days=days_ahead), time())
    try:
        zone = ZoneInfo(bytes(QTimeZone.systemTimeZoneId().data()).decode())
    except (ZoneInfoNotFoundError, ValueError):
        return {"start": midnight.astimezone().isoformat()}
    return {"timezone": zone.key, "start": midnight.replace(tzinfo=zone).isoformat()}
