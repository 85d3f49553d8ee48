import csv
import io
import json
from datetime import datetime, timedelta

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from app.cli.commands import dispatch
from app.cli.session import Session
from app.importing import ImportSettings, import_file
from app.sources import load

START = datetime(2026, 3, 13)
HEADER = ["Job", "Duration (h)", "Power (kW)", "Deadline", "After"]


def read(text, **given):
    return import_file(text, ImportSettings(**{"start": "2026-03-13T00:00", "horizon": "48h"} | given))


def column(imported, key):
    assert imported.error is None
    return [getattr(job, key) for job in imported.instance.jobs]


@settings(max_examples=60, deadline=None, derandomize=True)
@given(
    names=st.lists(
        st.sampled_from(["=SUM(A1)", "<b>x</b>", "Glühen", "a, b", "c;d", '5" pipe', "Dry/wet"]),
        min_size=1,
        unique=True,
    ),
    quarters=st.integers(1, 20),
    separator=st.sampled_from([",", ";", "\t", "xlsx"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    mark=st.sampled_from(".,"),
    dates=st.sampled_from(["%Y-%m-%d %H:%M", "%d.%m.%Y %H:%M", "%m/%d/%y %I:%M %p", "%d %b %Y %H:%M"]),
    dressed=st.booleans(),
    wrapped=st.booleans(),
)
def test_any_way_of_saving_gives_the_same_jobs(
    tmp_path_factory, names, quarters, separator, encoding, mark, dates, dressed, wrapped
):
    due, afters = START + timedelta(hours=42), ["", *names[:-1]]
    rows = [HEADER, *([n, quarters / 4, 12.5, due, after] for n, after in zip(names, afters, strict=True))]
    if dressed:
        rows = [["Plan, week 11"], [], [cell.upper() for cell in HEADER], *rows[1:], [], ["Total", 9.0]]
    file = tmp_path_factory.mktemp("saved") / "jobs"
    if separator == "xlsx":
        book = openpyxl.Workbook()
        book.active.append(["Read me"])
        page = book.create_sheet()
        for row in rows:
            page.append([f"'{cell}" if str(cell).startswith("=") else cell for cell in row])
        book.save(file)
    else:
        spell = {float: lambda x: str(x).replace(".", mark), datetime: lambda x: x.strftime(dates), str: str}
        text = io.StringIO()
        csv.writer(text, delimiter=separator).writerows([spell[type(c)](c) for c in row] for row in rows)
        lines = ['"' + x.replace('"', '""') + '"' if wrapped else x for x in text.getvalue().splitlines()]
        file.write_bytes("\r\n".join(lines).encode(encoding))
    imported = read(file, slot="15min")
    assert column(imported, "name") == names
    assert {(j.duration, j.load, j.deadline) for j in imported.instance.jobs} == {(quarters, 12.5, 168)}
    assert column(imported, "after") == [(name,) if name else () for name in afters]


def test_rounding_is_to_the_safe_side_and_listed():
    imported = read("Job,Duration,Energy (MWh),Release,Due\na,70 min,1,2026-03-13 08:10,2026-03-13 20:50")
    job = imported.instance.jobs[0]
    assert (job.duration, job.load, job.release, job.deadline) == (2, 500, 9, 20)
    assert len(imported.notes.rounded) == 3


def test_times_follow_the_clock_change():
    text = "Job,Duration,Release,Due\na,1,06:00,2026-03-29 12:00"
    imported = read(text, start="2026-03-28T22:00", timezone="Europe/Berlin")
    assert (column(imported, "release"), column(imported, "deadline")) == ([7], [13])


def test_every_mistake_has_its_row_and_field():
    imported = read("Job,Duration,Power,Due,After\na,x,1,,\n\nb,1,-4,,z\nb,1,1,,\nc,5,1,2,\nd,1,1,,d")
    places = [(2, "duration"), (4, "load"), (4, "after"), (5, "name"), (6, "deadline"), (7, "after")]
    assert imported.instance is None
    assert [mistake.path for mistake in imported.mistakes] == places


def test_predecessors_by_id_and_by_names_with_separators():
    imported = read('ID,Job,Duration,After\n10,"a, b",1,\n20,c,1,10\n30,d,1,"a, b, C"\n40,e,1,10 30')
    assert column(imported, "after") == [(), ("a, b",), ("a, b", "c"), ("a, b", "d")]


@pytest.mark.parametrize(
    ("text", "key", "answer", "field", "value"),
    [
        ("Job;Duration;Power\na;1;1.234", "decimal", "comma", "load", 1234),
        ("Job;Duration;Power\na;1;1.234", "decimal", "point", "load", 1.234),
        ("Job,Duration,Due\na,1,04/03/2026", "dates", "mdy", "deadline", 21 * 24),
        ("Job,Duration,Peak (kW),Mean (kW)\na,1,9,5", "column:load", "Mean (kW)", "load", 5),
    ],
)
def test_what_is_ambiguous_is_asked(text, key, answer, field, value):
    asked = read(text)
    assert (asked.question.key, len(asked.preview.rows)) == (key, 1)
    assert answer in asked.question.choices
    assert column(read(text, answers={key: answer}), field) == [value]


def test_a_sheet_loads_like_an_instance_and_states_its_defaults(tmp_path):
    (tmp_path / "a.csv").write_text("Job,Duration,Due\na,2,5")
    loaded = load(tmp_path / "a.csv")
    assert (loaded.instance.timeline, loaded.instance.horizon) == (None, 24)
    assert "The horizon is 24 slots." in loaded.notes


def test_the_command_names_the_flag_and_keeps_the_old_file(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.csv").write_text("Job;Duration;Power\n<b>x</b>;1;1.234")
    (tmp_path / "t.json").write_text('{"currency": "EUR", "base_price": 0.2}')
    (out := tmp_path / "o.json").write_text("old")
    words = ["import", "a.csv", "-o", "o.json", "--tariff", "t.json", "--deviation", "50%", "--gamma", "2"]
    assert dispatch(words, Session(None)) == 2
    assert "--decimal comma" in capsys.readouterr().err
    assert out.read_text() == "old"
    assert dispatch([*words, "--decimal", "comma"], Session(None)) == 0
    made = json.loads(out.read_text())
    assert made["jobs"] == [{"name": "<b>x</b>", "duration": 1, "load": 1234}]
    assert (made["price"][0], made["price_deviation"][0], made["uncertainty"]["gamma"]) == (0.2, 0.1, 2)


def test_prices_give_the_slots_and_the_currency(tmp_path):
    rows = [f"{START + timedelta(minutes=30 * n):%Y-%m-%dT%H:%M}Z,{100 + n}" for n in range(96)]
    (tmp_path / "p.csv").write_text("\n".join(["Time,Price (EUR/MWh)", *rows]))
    imported = read("Job,Duration,Power\na,2,5", prices=tmp_path / "p.csv", timezone="UTC")
    assert column(imported, "duration") == [4]
    assert (imported.instance.timeline.currency, imported.instance.price[3]) == ("EUR", pytest.approx(0.103))
