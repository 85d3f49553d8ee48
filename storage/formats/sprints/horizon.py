"""How many sprints an import gets, and what it says about the rest that no file gives."""

from core.errors import InputError
from core.instances.record import shown
from core.sprints.model import MOST_SPRINTS, Preferences
from storage.formats.imports import ImportSettings, Notes
from storage.formats.imports.frame import length_in_minutes, setting


def sprint_count(
    settings: ImportSettings, notes: Notes, activities: int, latest: int = 0, minutes: int | None = None
) -> int:
    """`latest` is the last deadline, and `minutes` a sprint's length if it has one."""
    if not (text := settings.horizon):
        count = min(max(2 * activities, latest + 1), MOST_SPRINTS)
        notes.assumed.append(f"There are {count:,} sprints: one for each activity, and room for rests.")
        return count
    with setting("horizon"):
        if minutes is None and not text.strip().isdecimal():
            raise InputError(f"must be a number of sprints, not {shown(text)}")
        length = minutes or 1
        if not 1 <= (count := int(length_in_minutes(text, None, length, length) // length)) <= MOST_SPRINTS:
            raise InputError(f"must be from 1 to {MOST_SPRINTS:,} sprints, not {count:,}")
    return count


def note_defaults(settings: ImportSettings, notes: Notes, *unused: str) -> None:
    """`unused` are the settings that mean nothing for this file, besides those that never do."""
    usual = Preferences()
    notes.assumed.append(
        f"The preferences are the defaults: work for {usual.work} sprints, then rest for {usual.rest};"
        " finish on the deadline; leave nothing spare. There is no least fill."
    )
    if given := [key for key in (*unused, "prices", "gamma") if getattr(settings, key) is not None]:
        notes.left_out.append(f"These settings do not apply: {', '.join(given)}.")
