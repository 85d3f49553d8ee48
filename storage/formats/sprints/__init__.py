"""The files that sprints are read from. A reader is imported when its format turns up."""

from pathlib import Path

from core.lazy import Lazy
from storage.formats.imports import FileFormat, Importer
from storage.formats.imports.columns import TIME_UNITS
from storage.formats.tables import Field

FIELDS = (
    Field(
        "name",
        "Task",
        "tasks, task name, activity, activity name, story, user story, Aufgabe, Tätigkeit, Bezeichnung, nom,"
        "tâche, nombre, tarea, actividad, nome, attività, naam, taak",
        required=True,
        loose="title, summary, item, issue, description, Titel, Beschreibung",
    ),
    Field(
        "duration",
        "Effort",
        "estimate, story points, points, size, Aufwand, Dauer, durée, duración, esfuerzo, durata, duur",
        required=True,
        units=TIME_UNITS,
        loose="hours, hrs, minutes, work, time, length, Stunden, heures, horas",
    ),
    Field(
        "deadline",
        "Deadline",
        "last sprint, due sprint, due, due date, due by, Frist, Termin, fällig, échéance, fecha límite, scadenza",
    ),
    Field(
        "capacity",
        "Capacity",
        "sprint capacity, velocity, Kapazität, capacité, capacidad",
        units=TIME_UNITS,
    ),
)


def _is_scholl(path: Path, head: bytes) -> bool:
    return path.suffix.lower() == ".bpp"


IMPORTER = Importer(
    FIELDS,
    Lazy(f"{__name__}.task_sheet:build"),
    (FileFormat("Scholl's bin packing", (".bpp",), _is_scholl, Lazy(f"{__name__}.scholl:read")),),
    signs="effort, estimate, story, story points, points, last sprint, due sprint, Aufwand",
    asks=("horizon", "slot", "capacity"),
)
