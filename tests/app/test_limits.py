"""Input past the limits is refused in words, by a program that has only so much memory."""

import io
import json
import sys
import zipfile

import pytest
from xlsxwriter import Workbook

if sys.platform != "linux":
    pytest.skip("needs a cap on memory", allow_module_level=True)

from app.catalog import KINDS
from app.sources import load
from tests.app.programs import capped, run

SMALL, ROOMY = capped("AS", 1500 * 2**20), capped("AS", 4 * 2**30)
PROJECT = '<Project xmlns="http://schemas.microsoft.com/project">'
LAUGHS = "".join(f'<!ENTITY e{n} "{f"&e{n - 1};" * 10}">' for n in range(1, 10))


def example(name, /, **changes):
    return json.dumps(load(name).instance.document() | changes)


def many(name, key, count, **changes):
    first = load(name).instance.document()[key][0]
    return example(name, **{key: [first | {"name": str(n)} for n in range(count)]} | changes)


def workbook(*cells):
    out = io.BytesIO()
    with Workbook(out, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for cell in cells:
            sheet.write(cell, "Job")
    return out.getvalue()


def zip_bomb():
    out = io.BytesIO(workbook("A1"))
    with (
        zipfile.ZipFile(out, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("xl/x.xml", "w") as part,
    ):
        for _ in range(520):
            part.write(b" " * 2**20)
    return out.getvalue()


def repeated_rows():
    table = (
        '<office:document-content xmlns:office="o" xmlns:table="t" xmlns:text="x"><office:body><office:spreadsheet>'
        '<table:table table:name="A"><table:table-row table:number-rows-repeated="1000000">'
        '<table:table-cell table:number-columns-repeated="90" office:value-type="float" office:value="1"/>'
        "</table:table-row></table:table></office:spreadsheet></office:body></office:document-content>"
    )
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr("content.xml", table)
    return out.getvalue()


FILES = {
    "horizon.json": (
        lambda: example("kiln", horizon=10**12),
        "horizon: must be less than or equal to 1000000",
    ),
    "project-horizon.json": (lambda: example("building-job", horizon=10**12), "horizon: must be less"),
    "sprints.json": (lambda: example("study-term", sprints=10**12), "sprints: must be less"),
    "nan.json": (lambda: example("kiln", price=float("nan")), "NaN is not allowed"),
    "overflow.json": (
        lambda: example("kiln", price=0.125).replace("0.125", "1e999"),
        "price: must be a finite",
    ),
    "brackets.json": (lambda: "[" * 200_000, "nested more than 32 deep"),
    "lists.json": (lambda: "[" + "[]," * 4_000_000 + "0]", "more texts, lists and objects than the limit"),
    "numbers.json": (lambda: "[" + "0," * 13_000_000 + "0]", "more values than the limit"),
    "mistakes.json": (lambda: example("kiln", closed=[-1] * 300_000), "300,000 mistakes"),
    "jobs.json": (
        lambda: many("furnace-week", "jobs", 10_001),
        "jobs: has 10,001 entries, but the limit is 10,000",
    ),
    "activities.json": (lambda: many("building-job", "activities", 20_001), "the limit is 20,000"),
    "vehicles.json": (lambda: many("van-depot", "jobs", 2_001), "the limit is 2,000"),
    "tasks.json": (lambda: many("gym-circuit", "tasks", 201), "the limit is 200"),
    "chores.json": (lambda: many("study-term", "activities", 10_001), "the limit is 10,000"),
    "name.json": (lambda: example("kiln", name="x" * 10**7), "name: has 10,000,000 characters"),
    "laughs.xml": (
        lambda: f'<!DOCTYPE Project [<!ENTITY e0 "ha">{LAUGHS}]>{PROJECT}&e9;</Project>',
        "entities",
    ),
    "defaults.xml": (
        lambda: (
            f'<!DOCTYPE Project [<!ATTLIST a b CDATA "{"x" * 5000}">]>{PROJECT}{"<a/>" * 10**6}</Project>'
        ),
        "declares XML attributes",
    ),
    "deep.xml": (lambda: PROJECT + "<a>" * 200_000, "nested more than 100 deep"),
    "deep.gan": (lambda: "<project><tasks>" + "<task>" * 200_000, "nested more than 100 deep"),
    "wide.xml": (lambda: PROJECT + "<a/>" * 7_000_000, "more tags and attributes than the limit"),
    "bomb.xlsx": (zip_bomb, "unpacks to more than the limit"),
    "corner.xlsx": (lambda: workbook("A1", "XFD1048576"), "spans more cells than the limit"),
    "far.xlsx": (lambda: workbook("XFD1048576"), "spans more cells than the limit"),
    "repeats.ods": (repeated_rows, "spans more cells than the limit"),
    "ragged.csv": (lambda: "a," * 100_000 + "\n" + "a,b\n" * 100_000, "more cells than the limit"),
    "long.csv": (lambda: "a,b\n" * 2_100_000, "more rows than the limit"),
    "counts.rcp": (lambda: "999999999999 999999999999\n1 1\n", "counts.rcp: "),
    "counts.bpp": (lambda: "999999999999\n100\n1\n", "counts.bpp: "),
}


@pytest.mark.parametrize("name", FILES)
def test_a_file_past_a_limit_is_refused(name, tmp_path):
    make, cause = FILES[name]
    content = make()
    (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    said = run("solve", tmp_path / name, status=2, before=SMALL)
    assert name in said and cause in said and len(said) < 2000
    (tmp_path / name).unlink()


def test_a_file_without_end_is_refused():
    assert "larger than the limit of 128 MB" in run("solve", "/dev/zero", status=2, before=SMALL)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a = " + "[" * 200_000, "nested too deep"),
        ("a." * 200_000 + "a = 1", "a key of more than 32 parts"),
        ('instances = "kiln"\nseeds = "0:999999999999"', "seeds: has more than 100,000 values"),
        (
            '[[instances]]\ngenerate = "sequencing"\noptions = {size = "1:999", seed = "0:9999"}',
            "the limit is 100,000",
        ),
    ],
    ids=["brackets", "dots", "range", "grid"],
)
def test_a_study_past_a_limit_is_refused(text, cause, tmp_path):
    (tmp_path / "s.toml").write_text(text)
    assert cause in run("study", tmp_path / "s.toml", status=2, before=SMALL)


def generated(kind, **options):
    return KINDS[kind].generate(KINDS[kind].generator_options.parse(options)).document()


def long_jobs():
    jobs = [{"name": str(n), "duration": 300, "load": 1} for n in range(2000)]
    return {
        "kind": "sequencing",
        "name": "Long",
        "horizon": 10**6,
        "price": 1,
        "price_deviation": 1,
        "jobs": jobs,
    }


def long_project():
    activities = [{"name": str(n), "modes": [{"duration": 500, "use": {"R": 1}}]} for n in range(1000)]
    resources = [{"name": "R", "capacity": 1, "price": [1, 2] * 500_000}]
    plain = {"kind": "project", "name": "Long", "horizon": 10**6, "objective": {"cost": 1}}
    return plain | {"resources": resources, "activities": activities}


@pytest.mark.parametrize(
    ("make", "method"),
    [
        (long_jobs, "auto"),
        (lambda: generated("sequencing", size=300), "compact"),
        (long_project, "auto"),
        (long_project, "milp"),
        (long_project, "cp"),
        (lambda: generated("charging", size=1000), "milp"),
        (lambda: generated("pacing", size=20_000, tasks=200), "milp"),
    ],
)
def test_a_model_that_would_not_fit_is_not_built(make, method, tmp_path):
    (tmp_path / "big.json").write_text(json.dumps(document := make()))
    planned = document["kind"] == "pacing"  # Its first plan needs no model.
    result = run(
        "solve", tmp_path / "big.json", "--method", method, "--json", status=1 - planned, before=ROOMY
    )
    assert result["stopped_by"] == "error"
    assert "too large" in result["reason"] or "the limit is" in result["reason"]
