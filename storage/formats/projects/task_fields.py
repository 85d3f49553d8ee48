"""The columns of a task sheet, by their usual names."""

from storage.formats.imports.columns import MONEY, TIME_UNITS
from storage.formats.tables import Field

FIELDS = (
    Field(
        "name",
        "Task",
        "tasks, task name, activity, activity name, Vorgang, Vorgangsname, Aufgabe, Bezeichnung, nom, tâche,"
        "nom de la tâche, nombre, tarea, nombre de tarea, actividad, nome, attività, nome attività, naam, taak",
        required=True,
        loose="title, summary, description, Beschreibung",
    ),
    Field(
        "duration",
        "Duration",
        "original duration, planned duration, Dauer, durée, duración, durata, duur, duração",
        required=True,
        units=TIME_UNITS,
        loose="length, days, working days, hours, weeks, dur, Tage, jours, días",
    ),
    Field(
        "id",
        "ID",
        "#, no, nr, number, task id, activity id, Nummer, n°, numéro, número",
        loose="row, pos, code",
    ),
    Field(
        "after",
        "Predecessors",
        "predecessor, depends on, dependency, dependencies, Vorgänger, prédécesseur, prédécesseurs,"
        "predecesor, predecesores, predecesoras, predecessori, voorganger",
    ),
    Field("before", "Successors", "successor, Nachfolger, successeurs, sucesoras, successori"),
    Field("level", "Outline level", "Gliederungsebene, Ebene, niveau hiérarchique, nivel de esquema"),
    Field("wbs", "WBS", "outline number, wbs code, PSP, PSP-Code, Gliederungsnummer, EDT"),
    Field(
        "resources",
        "Resource names",
        "Ressourcen, Ressourcennamen, ressources, noms ressources, recursos, nombres de los recursos, risorse",
        loose="resource, resource name, assigned to, assignee, trade, Gewerk",
    ),
    Field("cost", "Cost", "costs, Kosten, coût, costo, coste", units=MONEY, loose="fixed cost, total cost"),
    Field(
        "start",
        "Start",
        "start date, planned start, begin, begin date, Anfang, Beginn, début, comienzo, inizio",
    ),
    Field("finish", "Finish", "finish date, planned finish, end, end date, Ende, fin, fine"),
    Field("release", "Earliest start", "not before, start no earlier than, frühester Start"),
    Field(
        "deadline", "Deadline", "due, due date, finish by, Stichtag, Frist, échéance, fecha límite, scadenza"
    ),
    Field("constraint", "Constraint type", "primary constraint, Einschränkungsart"),
    Field("constraint_date", "Constraint date", "primary constraint date, Einschränkungstermin"),
)

SIGNS = (
    "predecessors, predecessor, Vorgänger, prédécesseurs, predecesoras, activity, activity name, task name"
)
POWER = "Power"
