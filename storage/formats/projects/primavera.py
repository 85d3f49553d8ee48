"""Reading Primavera P6's .xer files: tables of values separated by tabs."""

import re
from collections import Counter, defaultdict
from datetime import date, timedelta
from functools import partial
from pathlib import Path

from core.errors import InputError
from core.instances import Calendar
from core.instances.calendar import Week
from core.project.model import LinkType
from storage.formats.imports import ImportSettings, Notes
from storage.formats.projects.outline_parts import Dependency, Outline, Remarks, Supply, Task, list_in
from storage.formats.projects.planner_file import Entry, read_project, take_span
from storage.formats.questions import Question
from storage.formats.text import decode, read_bytes, require_few

_LINK_TYPES = {f"PR_{link}": link for link in LinkType}
_CONSTRAINTS = {
    "CS_MSO": "start_on",
    "CS_MSOA": "start_from",
    "CS_MSOB": "start_by",
    "CS_MANDSTART": "start_on",
    "CS_MEO": "finish_on",
    "CS_MEOA": "finish_from",
    "CS_MEOB": "finish_by",
    "CS_MANDFIN": "finish_on",
    "CS_ALAP": "late",
}
_DAY_ZERO = date(1899, 12, 30)

Tables = defaultdict[str, list[Entry]]


def _text(path: Path, encoding: str | None, notes: Notes) -> str:
    """P6 writes in the system's code page and does not say which. Only names depend on it."""
    content = read_bytes(path)
    require_few(content.count(b"\t") + content.count(b"\n"), "cells", str(path))
    if content.startswith(b"ERMHDR"):
        content = content.replace(b"\0", b"")  # P6 leaves these in notes.
    try:
        text, assumed = decode(content, str(path), encoding)
    except Question as question:
        words = b"".join(re.findall(rb"[\xc0-\xff]{3,}", content))
        cyrillic = 2 * len(words) > len(re.findall(rb"[\x80-\xff]", content))
        if cyrillic and "cp1251" in question.choices:
            assumed = "cp1251"
        elif "cp1252" in question.choices and not re.search(rb"[\x80-\xff]{4}", content):
            assumed = "cp1252"
        else:
            raise
        text = decode(content, str(path), assumed)[0]
    if assumed:
        notes.assumed.append(f"The text is read as {assumed}; if names look wrong, give the encoding.")
    return text


def _tables(text: str) -> Tables:
    tables: Tables = defaultdict(list)
    name, fields, mark = "", list[str](), ""
    for number, line in enumerate(text.strip().rstrip("\x1a").strip().split("\n"), 1):
        mark, *values = (value.strip() for value in line.split("\t"))
        if mark == "%T" and values:
            name = values[0]
        elif mark == "%F":
            fields = values
        elif mark == "%R":
            row = {key: value.replace('""', '"') for key, value in zip(fields, values, strict=False)}
            tables[name].append(Entry(row, f"line {number}"))
    if mark != "%E":
        raise InputError('does not end with "%E", so it is cut short or is no Primavera export')
    return tables


def _hours(text: str) -> tuple[str, ...]:
    shifts = (dict(re.findall(r"([sf])\|(\d+:\d\d)", each)) for each in re.findall(r"\([sf]\|[^()]*\)", text))
    return tuple(f"{shift.get('s')}-{shift.get('f')}" for shift in shifts)


def _calendar(row: Entry, rows: dict[str, Entry]) -> Calendar | None:
    """A calendar has its own week, or else its base's, and the exceptions of both."""
    week, exceptions = [tuple[str, ...]()] * 7, list[dict[str, object]]()
    try:
        for each in filter(None, (rows.get(row["base_clndr_id"]), row)):
            days, _, special = re.sub(r"[\s\x7f]", "", each["clndr_data"]).partition("Exceptions")
            parts = re.split(r"\(0\|\|([1-7])\(\)", days)
            for number, text in zip(parts[1::2], parts[2::2], strict=True):
                week[(int(number) - 2) % 7] = _hours(text)
            parts = re.split(r"\(d\|(\d{1,6})\)", special)
            for number, text in zip(parts[1::2], parts[2::2], strict=True):
                exceptions.append({"first": _DAY_ZERO + timedelta(days=int(number)), "hours": _hours(text)})
        return Calendar.parse({"week": Week.of(week), "exceptions": exceptions}) if any(week) else None
    except InputError as error:
        raise InputError(f"the calendar in {row.place}: {error}") from None


def _projects(tables: Tables, chosen: str | None, notes: Notes) -> list[Entry]:
    everything = tables["PROJECT"]
    if not everything:
        raise InputError("has no project")
    if chosen and not any(row["proj_short_name"] == chosen for row in everything):
        names = {row["proj_short_name"]: row["proj_short_name"] for row in everything}
        raise Question("sheet", "there is no such project", names, "")
    if chosen:
        projects = [row for row in everything if row["proj_short_name"] == chosen]
    else:
        projects = [row for row in everything if not row["orig_proj_id"]] or everything
    others = (row["proj_short_name"] for row in everything if row not in projects)
    list_in(notes.left_out, "Baselines and other projects", others)
    if len(projects) > 1:
        what = "These projects are planned together; name one as the sheet to take it alone"
        list_in(notes.assumed, what, (row["proj_short_name"] for row in projects))
    return projects


class _Reader:
    def __init__(self, tables: Tables, projects: list[Entry], notes: Notes) -> None:
        self.tables, self.notes, self.remarks = tables, notes, Remarks()
        self.projects = {row["proj_id"]: row for row in projects}
        self.rows = [row for row in tables["TASK"] if row["proj_id"] in self.projects]
        calendars = {row["clndr_id"]: row for row in tables["CALENDAR"]}
        self.calendars = {
            key: found for key, row in calendars.items() if (found := _calendar(row, calendars))
        }
        used = [key for key, _ in Counter(row["clndr_id"] for row in self.rows).most_common()]
        if key := next((key for key in (*used, projects[0]["clndr_id"]) if key in self.calendars), None):
            list_in(
                notes.understood, "The calendar is the one most tasks use", [calendars[key]["clndr_name"]]
            )
        else:
            notes.assumed.append("The file has no calendar, so work is Monday to Friday, 8 hours a day.")
        self.calendar = self.calendars[key] if key else Calendar.office()
        starts = [start for row in projects if (start := row.time("plan_start_date"))]
        name = " + ".join(row["proj_short_name"] for row in projects)
        self.outline = Outline(name, calendar=self.calendar, start=min(starts, default=None))
        self.tasks: dict[str, Task] = {}

    def read(self) -> Outline:
        for row in self.rows:
            if row["task_type"] in ("TT_LOE", "TT_WBS"):
                what = "Level-of-effort and WBS summary activities, whose dates follow from the others"
                self.remarks.add(self.notes.left_out, what, row["task_name"])
            else:
                self.tasks[row["task_id"]] = self._task(row)
        self.outline.tasks = [*self._summaries(), *self.tasks.values()]
        for row in self.tables["TASKPRED"]:
            if task := self.tasks.get(row["task_id"]):
                link = row.choice("pred_type", _LINK_TYPES, "PR_FS")
                task.after.append(Dependency(row["pred_task_id"], link, round(60 * row.number("lag_hr_cnt"))))
        self._resources()
        for row in self.tables["PROJCOST"]:
            if task := self.tasks.get(row["task_id"]):
                self.outline.charge(task, "Expenses", row.number("target_cost"))
        self.remarks.write()
        return self.outline

    def _summaries(self) -> list[Task]:
        """The nodes of the work breakdown that have activities under them."""
        nodes = {f"wbs {row['wbs_id']}": row for row in self.tables["PROJWBS"]}
        found: dict[str, Task] = {}
        for task in self.tasks.values():
            key = task.parent or ""
            while key not in found and (row := nodes.get(key)):
                if row.flag("proj_node_flag") and len(self.projects) == 1:
                    break
                found[key] = Task(key, row["wbs_name"], parent=f"wbs {row['parent_wbs_id']}")
                key = f"wbs {row['parent_wbs_id']}"
        return list(found.values())

    def _task(self, row: Entry) -> Task:
        minutes = round(60 * row.number("target_drtn_hr_cnt"))
        task = Task(row["task_id"], row["task_name"] or row["task_code"], minutes, f"wbs {row['wbs_id']}")
        actual, project = row.time("act_start_date"), self.projects[row["proj_id"]]
        start = actual or row.time("early_start_date") or row.time("target_start_date")
        finish = row.time("act_end_date") or row.time("early_end_date") or row.time("target_end_date")
        task.stated = (start, finish) if start and finish else None
        earliest = [project.time("plan_start_date"), project.time("last_recalc_date")]
        for kind, key in (("cstr_type", "cstr_date"), ("cstr_type2", "cstr_date2")):
            constraint = row.choice(kind, _CONSTRAINTS, "") if row[kind] else None
            if constraint == "late":
                earliest.append(start)
                what = "As-late-as-possible tasks start no earlier than in the file"
                self.remarks.add(self.notes.assumed, what, task.name)
            elif constraint == "start_from":
                earliest.append(row.time(key))
            elif constraint:
                setattr(task, constraint, row.time(key))
        if self.calendars.get(row["clndr_id"], self.calendar) != self.calendar:
            task.remark = "they have a calendar of their own"
        if actual:
            task.started, task.start_on, task.finish_on = True, actual, None
            task.remark = "they have actual progress"
            self.remarks.add(self.notes.assumed, "Tasks that have started are pinned", task.name)
        else:
            task.start_from = max(filter(None, earliest), default=None)
        take_span(task, task.stated, self.calendar, self.remarks, self.notes)
        return task

    def _resources(self) -> None:
        rates = {
            row["rsrc_id"]: row for row in sorted(self.tables["RSRCRATE"], key=lambda r: r["start_date"])
        }
        periods = Counter(row["rsrc_id"] for row in self.tables["RSRCRATE"])
        units = {row["unit_id"]: row["unit_abbrev"] for row in self.tables["UMEASURE"]}
        assigned = [row for row in self.tables["TASKRSRC"] if row["task_id"] in self.tasks]
        used, materials = {row["rsrc_id"] for row in assigned}, set()
        for row in self.tables["RSRC"]:
            key, name, material = row["rsrc_id"], row["rsrc_name"], row["rsrc_type"] == "RT_Mat"
            if key not in used:
                self.remarks.add(self.notes.left_out, "Resources that no activity uses", name)
                continue
            rate = rates.get(key, Entry({}, row.place))
            capacity = rate.number("max_qty_per_hr") if rate["max_qty_per_hr"] and not material else None
            supply = Supply(
                key, name, capacity, rate.number("cost_per_qty"), material, units.get(row["unit_id"], "")
            )
            self.outline.resources.append(supply)
            materials |= {key} if material else set()
            if periods[key] > 1:
                self.remarks.add(self.notes.left_out, "Rates and limits other than the latest", name)
            if self.calendars.get(row["clndr_id"], self.calendar) != self.calendar:
                self.remarks.add(self.notes.left_out, "Resources' own calendars", name)
        for row in assigned:
            task, key = self.tasks[row["task_id"]], row["rsrc_id"]
            if not key:
                self.remarks.add(self.notes.left_out, "Roles with no resource assigned, in", task.name)
                continue
            amount = row.number("target_qty" if key in materials else "target_qty_per_hr")
            task.use[key] = task.use.get(key, 0) + amount


def _outline(path: Path, settings: ImportSettings, notes: Notes) -> Outline:
    tables = _tables(_text(path, settings.answers.get("encoding"), notes))
    outline = _Reader(tables, _projects(tables, settings.table_answers().get("sheet"), notes), notes).read()
    base = (row["curr_short_name"] for row in tables["CURRTYPE"] if row["curr_id"] == "1")
    outline.name, outline.currency = outline.name or path.stem, next(base, None)
    return outline


read = partial(read_project, _outline)
