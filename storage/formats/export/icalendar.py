"""Calendars after RFC 5545."""

import re
import uuid
from datetime import UTC, datetime

from core.errors import InputError
from core.report import Report
from storage.formats.export.text import printable

_MOST_OCTETS = 75


def calendar_bytes(report: Report, identity: str, sequence: int, stamp: datetime) -> bytes:
    """Events keep their UIDs for one `identity`, so that a higher `sequence` updates them in a calendar."""
    if (timeline := report.timeline) is None:
        raise InputError(
            "a calendar needs real times, and this instance has no timeline; give it a start time"
        )
    if not report.events:
        raise InputError("this plan has nothing to put in a calendar")
    lines = ["BEGIN:VCALENDAR", "VERSION:2.0", "PRODID:-//Ballast//Ballast//EN"]
    lines.append(f"X-WR-CALNAME:{_text(report.title)}")
    for event in report.events:
        lines += [
            "BEGIN:VEVENT",
            f"UID:{uuid.uuid5(uuid.NAMESPACE_URL, ascii(f'ballast:{identity}:{event.key}'))}",
            f"SEQUENCE:{sequence}",
            f"DTSTAMP:{_time(stamp)}",
            f"DTSTART:{_time(timeline.time(event.start))}",
            *([f"DTEND:{_time(timeline.end(event.end))}"] if event.end > event.start else []),
            f"SUMMARY:{_text(event.title)}",
            f"DESCRIPTION:{_text(event.description)}",
            "END:VEVENT",
        ]
    return b"".join(map(_folded, [*lines, "END:VCALENDAR"]))


def _text(text: str) -> str:
    return "\\n".join(re.sub(r"[\\;,]", r"\\\g<0>", printable(line)) for line in text.splitlines())


def _time(moment: datetime) -> str:
    utc = moment.astimezone(UTC)
    return f"{utc.year:04}{utc:%m%dT%H%M%S}Z"


def _folded(line: str) -> bytes:
    """The limit counts octets, but a fold must not fall within a character."""
    parts = [b""]
    for character in map(str.encode, line):
        if len(parts[-1]) + len(character) > _MOST_OCTETS:
            parts.append(b" ")
        parts[-1] += character
    return b"\r\n".join(parts) + b"\r\n"
