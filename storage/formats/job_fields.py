"""The columns of a job sheet, by their usual names."""

from core.lazy import Lazy
from storage.formats.imports import Importer
from storage.formats.imports.columns import MONEY, TIME_UNITS
from storage.formats.tables import Field

KILOWATTS = {"w": 1e-3, "kw": 1.0, "mw": 1e3}
KILOWATT_HOURS = {"wh": 1e-3, "kwh": 1.0, "mwh": 1e3}

LOAD = Field(
    "load",
    "Load",
    "power, power draw, Leistung, Last, puissance, potencia, carga, potenza, vermogen",
    units=KILOWATTS,
    telling=True,
)

FIELDS = (
    Field(
        "name",
        "Job",
        "jobs, job name, task, task name, activity, operation, Auftrag, Auftragsname, Aufgabe, Vorgang,"
        "Bezeichnung, nom, tâche, travail, nombre, tarea, trabajo, nome, lavoro, attività, naam, taak",
        required=True,
        loose="order, work order, batch, process, item, product, description, Beschreibung, Prozess, job id",
    ),
    Field(
        "duration",
        "Duration",
        "processing time, run time, Dauer, Laufzeit, Bearbeitungszeit, durée, duración, durata, duur, duração",
        required=True,
        units=TIME_UNITS,
        loose="length, time, hours, hrs, minutes, dur, Stunden, Minuten, Zeit, heures, horas, tiempo, temps",
    ),
    LOAD,
    Field(
        "energy",
        "Energy",
        "Energie, Energiebedarf, energía",
        units=KILOWATT_HOURS,
        loose="consumption, Verbrauch, consommation, consumo",
        telling=True,
    ),
    Field(
        "release",
        "Earliest start",
        "release date, release time, earliest, not before, ready, available, available from, start after,"
        "frühester Start, frühester Beginn, frühestens, Freigabe, début au plus tôt, au plus tôt,"
        "inicio más temprano, inicio temprano, disponible, inizio al più presto, vroegste start",
        units=TIME_UNITS,
        loose="start, start date, start time, from, Beginn, ab, début, inicio, inizio",
    ),
    Field(
        "deadline",
        "Deadline",
        "due, due date, due by, due time, latest end, latest finish, finish by, Frist, Termin, fällig,"
        "Fälligkeit, spätestes Ende, spätestens, Liefertermin, échéance, date limite, fin au plus tard,"
        "fecha límite, plazo, vencimiento, scadenza, prazo",
        units=TIME_UNITS,
        loose="end, finish, latest, until, Ende, bis, fin, fine",
    ),
    Field(
        "after",
        "After",
        "predecessor, predecessors, depends on, dependency, dependencies, follows, requires, nach, Vorgänger,"
        "après, prédécesseur, prédécesseurs, después, después de, predecesor, predecesores, predecesoras,"
        "dopo, predecessori, voorganger",
    ),
    Field(
        "deviation",
        "Deviation",
        "cost deviation, extra cost, cost risk, Abweichung, Mehrkosten, écart, surcoût, desviación",
        units=MONEY,
    ),
    Field("id", "ID", "#, no, nr, number, Nummer, n°, numéro, número", loose="job id, job no, row, pos"),
)

IMPORTER = Importer(
    FIELDS,
    Lazy("storage.formats.job_sheet:build"),
    signs="job, jobs, Auftrag, after, nach, après",
    priced=lambda whole: whole,
)
