"""However a file is mangled, a reader gives a result or an `InputError`. BALLAST_FUZZ multiplies the effort."""

import io
import json
import os
import re
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from xlsxwriter import Workbook

from app.catalog import parse_instance
from app.importing import ImportSettings, import_file
from app.sources import examples, load
from app.studies.planning import plan_file
from core.errors import InputError
from storage.formats.prices import PriceSettings, read_prices
from storage.formats.projects import EXPORTS
from storage.workspace import Workspace
from tests.storage.formats import test_pacing_sheet, test_price_files
from tests.storage.formats.projects import test_network_files, test_planning_files, test_task_sheet
from tests.storage.formats.sprints import test_sprint_files

EFFORT = int(os.environ.get("BALLAST_FUZZ", "1"))
WORDS = (
    *(
        "",
        "0",
        "-1",
        "1",
        "2",
        "0.5",
        "1e-320",
        "1e308",
        "1e999",
        "nan",
        "inf",
        "999999",
        "999999999999",
        "9" * 5000,
    ),
    *(
        "²",
        "٣",
        "1,5",
        "1.000",
        "24:00",
        "99:99",
        "0001-01-01",
        "9999-12-31 23:59",
        "2024-02-30",
        "1900",
        "%",
        "-",
    ),
    *(
        '"',
        "\t",
        ";",
        ",",
        "\n",
        "\0",
        "<",
        "&",
        "/",
        "x",
        "ß",
        "\u202e",
        "PT1H",
        "100000d",
        "Job",
        "=A1",
        "[",
        "{",
    ),
)
CHANGES = st.lists(
    st.tuples(
        st.sampled_from(["word"] * 6 + ["borrow", "borrow", "drop", "repeat", "swap", "cut", "byte"]),
        st.randoms(use_true_random=True),
    ),
    min_size=1,
    max_size=3,
)


def mangled(content, changes):
    for change, dice in changes:
        words, lines = (
            re.split(rb"([\w.:-]+)" if dice.random() < 0.5 else rb"(\w+)", content),
            content.split(b"\n"),
        )
        word, line, other = (
            dice.randrange(len(words)) | 1,
            dice.randrange(len(lines)),
            dice.randrange(len(lines)),
        )
        place = dice.randrange(len(content) + 1)
        if change in ("word", "borrow"):
            words[word : word + 1] = [dice.choice(WORDS).encode() if change == "word" else dice.choice(words)]
            content = b"".join(words)
        elif change in ("cut", "byte"):
            content = content[:place] + (dice.randbytes(1) + content[place + 1 :]) * (change == "byte")
        else:
            lines[line], lines[other] = (
                (lines[other], lines[line]) if change == "swap" else (lines[line], lines[other])
            )
            lines[line : line + 1] = [lines[line]] * {"drop": 0, "swap": 1, "repeat": 2}[change]
            content = b"\n".join(lines)
    return content


JOBS = """Job,Duration (h),Power (kW),Earliest start,Deadline,After
Melt,3,850,2026-03-02 06:00,2026-03-02 22:00,
Anneal,200 min,310,,03.03.2026 14:00,Melt
Dry,1:30,120,,,Melt; Anneal
"""
VEHICLES = """Vehicle;Energy (kWh);Min power (kW);Max power (kW);Arrival;Departure;Priority;Grid capacity
Courier;38;4;50;2026-03-02 16:00;21:00;4;90
Van;55,5;;22;16:30;06:00;;
"""


def exported_project():
    project = load("building-job").instance
    project = project.changed(activities=project.activities[:3])
    return EXPORTS[".xml"].write(project, test_planning_files.solved(project)).replace(b"><", b">\n<")


def workbook():
    out = io.BytesIO()
    with Workbook(out, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for number, line in enumerate(JOBS.splitlines()):
            sheet.write_row(number, 0, line.split(","))
    return out.getvalue()


SAMPLES = {
    "jobs.csv": ("sequencing", JOBS),
    "jobs.xlsx": ("sequencing", workbook),
    "vehicles.csv": ("charging", VEHICLES),
    "workout.csv": ("pacing", test_pacing_sheet.SHEET),
    "tasks.csv": ("sprints", test_sprint_files.SHEET),
    "dated.csv": ("sprints", test_sprint_files.DATED),
    "bins.bpp": (None, "4\n100\n50\n40\n30\n20\n"),
    "shed.csv": ("project", test_task_sheet.SHED),
    "unsaid.csv": (None, test_task_sheet.SHED),
    "network.mm": (None, test_network_files.PSPLIB),
    "costs.dat": (None, test_network_files.PSPLIB + test_network_files.BY_SLOT + test_network_files.COSTS),
    "network.rcp": (None, test_network_files.PATTERSON),
    "plan.xer": (None, test_planning_files.XER.replace("|", "\t")),
    "plan.gan": (None, test_planning_files.GAN),
    "plan.xml": (None, exported_project),
}


@pytest.mark.parametrize("name", SAMPLES)
def test_planners_files(name, tmp_path):
    (kind, sample), path = SAMPLES[name], tmp_path / name
    path.write_bytes(clean := sample() if callable(sample) else sample.encode())
    assert import_file(path, ImportSettings(kind)).error is None

    @settings(max_examples=(8 if name.endswith("xlsx") else 60) * EFFORT)
    @given(CHANGES)
    def attempt(changes):
        path.write_bytes(mangled(clean, changes))
        imported = import_file(path, ImportSettings(kind))
        if imported.instance:
            assert parse_instance(json.loads(json.dumps(imported.instance.document()))) == imported.instance
        else:
            assert str(imported.error).encode()

    attempt()


@settings(max_examples=400 * EFFORT)
@given(st.sampled_from([text for text, *_ in test_price_files.FILES.values()]), CHANGES)
def test_downloads_of_prices(tmp_path, text, changes):
    (tmp_path / "prices").write_bytes(mangled(text if isinstance(text, bytes) else text.encode(), changes))
    with suppress(InputError):
        assert len(read_prices(tmp_path / "prices", PriceSettings(timezone="Europe/Berlin")).values)


def places(value):
    """Every container and key in a document, but for the long tails of series."""
    keys = value if isinstance(value, dict) else range(min(len(value), 3)) if isinstance(value, list) else ()
    for key in keys:
        yield value, key
        yield from places(value[key])


VALUES = (
    None,
    True,
    -1,
    0,
    0.5,
    1,
    10**6,
    10**12,
    10**400,
    1e-320,
    "",
    "x",
    "\ud800",
    "0001-01-01T00:00:00+14:00",
)


@pytest.mark.parametrize("name", [example.name for example in examples()])
def test_instance_files(name, tmp_path):
    clean, path = json.dumps(load(name).instance.document()), tmp_path / "instance.json"

    @settings(max_examples=50 * EFFORT)
    @given(CHANGES)
    def attempt(changes):
        document = json.loads(clean)
        for _, dice in changes[1:]:
            (container, key), (other, donor) = dice.choices(list(places(document)), k=2)
            value = dice.choice([*VALUES, [], {}, *[json.loads(json.dumps(other[donor]))] * 4])
            container[key] = [value] if dice.random() < 0.1 else value
        path.write_bytes(mangled(json.dumps(document, indent=0).encode(), changes * (len(changes) == 1)))
        with suppress(InputError):
            instance = load(path).instance
            path.write_text(json.dumps(instance.document()))
            assert parse_instance(json.loads(path.read_text())) == instance

    attempt()


STUDY = b"""name = "Mine"
seeds = "0:1"
time_limit = 2.5
rank_by = "nominal"
[[instances]]
files = ["kiln"]
[[instances]]
generate = "sequencing"
options = { size = [3, 4], gamma = 1 }
[[methods]]
name = "local-search"
options.restarts = [1, 2]
overrides = { gamma = 2, discrete = true }
"""


def test_study_files(tmp_path):
    @settings(max_examples=100 * EFFORT)
    @given(CHANGES)
    def attempt(changes):
        (tmp_path / "s.toml").write_bytes(mangled(STUDY, changes))
        with suppress(InputError):
            assert workspace.studies.trials(plan_file(workspace, str(tmp_path / "s.toml")))

    with Workspace() as workspace:
        attempt()
