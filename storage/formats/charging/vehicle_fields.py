"""The columns of a sheet of vehicles, by their usual names."""

from storage.formats.imports.columns import TIME_UNITS
from storage.formats.job_fields import KILOWATT_HOURS, KILOWATTS
from storage.formats.tables import Field

SIGNS = "vehicle, van, bus, truck, car, arrival, departure, Fahrzeug, Ankunft, Abfahrt, véhicule, vehículo"

FIELDS = (
    Field(
        "name",
        "Vehicle",
        "vehicle name, van, bus, truck, car, EV, Fahrzeug, véhicule, vehículo, veicolo, voertuig",
        required=True,
        loose="job, id, vehicle id, plate, number plate, licence plate, registration, Kennzeichen, nom, nombre",
    ),
    Field(
        "energy",
        "Energy",
        "energy needed, energy required, energy demand, Energie, Energiebedarf, energía",
        required=True,
        units=KILOWATT_HOURS,
        loose="demand, need, needed, charge, charge needed, Bedarf, Lademenge, besoin",
        telling=True,
    ),
    Field(
        "min_rate",
        "Least rate",
        "minimum rate, min power, minimum power, least power, min charging power, Mindestleistung,"
        "min Leistung, puissance min, potencia mínima",
        units=KILOWATTS,
        loose="min, minimum",
    ),
    Field(
        "max_rate",
        "Greatest rate",
        "maximum rate, max power, maximum power, greatest power, max charging power, Höchstleistung,"
        "max Leistung, Ladeleistung, puissance max, potencia máxima",
        required=True,
        units=KILOWATTS,
        loose="max, maximum, rate, power, charger, charger power, charging power, Leistung, puissance, potencia",
    ),
    Field(
        "release",
        "Arrival",
        "arrives, arrival time, plugged in, plug in, back, return, returns, Ankunft, arrivée, llegada, arrivo,"
        "aankomst",
        units=TIME_UNITS,
        loose="from, start, earliest start, available, in, ab, von",
    ),
    Field(
        "deadline",
        "Departure",
        "departs, departure time, leaves, ready by, Abfahrt, départ, salida, partenza, vertrek",
        required=True,
        units=TIME_UNITS,
        loose="due, until, to, end, out, bis",
    ),
    Field("weight", "Priority", "importance, urgency, Priorität, Gewicht, priorité, prioridad, prioriteit"),
    Field(
        "capacity",
        "Grid capacity",
        "grid, grid limit, grid connection, site limit, site capacity, connection, Netzanschluss,"
        "Anschlussleistung, raccordement",
        units=KILOWATTS,
    ),
)
