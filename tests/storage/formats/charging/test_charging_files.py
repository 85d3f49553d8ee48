import pytest

from app.importing import ImportSettings, import_file
from app.sources import load
from core.errors import InputError

HEADER = "Vehicle;Energy (kWh);Max power (kW);Arrival;Departure\n"


def imported(rows, header=HEADER, **settings):
    return import_file(header + rows, ImportSettings(**{"capacity": "50 kW"} | settings))


def stays(rows, **settings):
    return [(job.release, job.deadline) for job in imported(rows, **settings).instance.jobs]


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "jobs.csv").write_text("70.00;10;30;0;3;1.5;2\n20;0;40;1.25;4;2;0\n")
    (tmp_path / "constants.csv").write_text("resource_availability;50.0\n")
    return tmp_path


def test_a_benchmark_is_read_from_its_folder_or_either_file(folder):
    instance = load(folder).instance
    assert instance == load(folder / "jobs.csv").instance == load(folder / "constants.csv").instance
    assert (instance.name, instance.capacity) == (folder.name, 50)
    assert list(instance.jobs[0].document().values()) == ["0", 70, 10, 30, 0, 3, 1.5, 2]


def test_a_benchmarks_mistakes_are_placed(folder):
    (folder / "constants.csv").unlink()
    with pytest.raises(InputError, match=r"constants\.csv: is missing"):
        load(folder)
    (folder / "jobs.csv").write_text("70;10;30;0;3;1;2\n20;0;fast;1;4;2;0\n")
    with pytest.raises(InputError, match="row 2, max_rate: must be a number"):
        load(folder / "jobs.csv")


def test_every_published_folder_is_read(data):
    folders = sorted(path for path in (data / "charging").iterdir() if path.is_dir())
    assert folders
    for path in folders:
        instance = load(path).instance
        assert f"_n{len(instance.jobs)}r{instance.capacity:.2f}" in path.name


@pytest.mark.parametrize(
    "rows",
    [
        "A;30;11;18:30;06:00\nB;20,5;22;00:30;07:15",
        "A;30;11;6:30 PM;6 am\nB;20.5;22;12:30 AM;7:15 AM",
        "A;30;11;02.03.2026 18:30;03.03.2026 06:00\nB;20500 Wh;22;03.03.2026 00:30;03.03.2026 07:15",
        "A;30;11;2026-03-02 18:30;06:00\nB;20.5;22;2026-03-03 00:30;07:15",
        "A;30;11;18:30;2026-03-03 06:00\nB;20.5;22;00:30;2026-03-03 07:15",
        "A;30;11;0.5;12\nB;20.5;22;6.5;13.25",
    ],
)
def test_a_night_is_the_same_however_its_times_are_written(rows):
    assert stays(rows) == [(0.5, 12), (6.5, 13.25)]
    assert imported(rows).instance.jobs[1].energy == 20.5


def test_the_night_in_which_the_clocks_go_forward_is_an_hour_shorter():
    assert stays("A;30;11;22:00;06:00", start="2026-03-28 20:00", timezone="Europe/Berlin") == [(2, 9)]


def test_the_capacity_comes_from_the_setting_or_else_a_column():
    header, rows = "Van;kWh;Charger;Leaves;Priority;Grid capacity (MW)\n", "A;30;11;8;3;0.1\nB;30;11;8;;"
    instance = imported(rows, header, capacity=None).instance
    assert instance.capacity == 100 and [job.weight for job in instance.jobs] == [3, 1]
    assert imported(rows, header).instance.capacity == 50
    assert "differs from row 2" in str(imported(rows + "0.2", header, capacity=None).error)
    assert "capacity: is missing" in str(imported("A;30;11;1;8", capacity=None).error)


def test_every_wrong_cell_is_named():
    rows = "A;0;11;1;8\nA;30;11;9;8\nC;90;11;1;8\nD;30;;1;soon"
    assert {mistake.path for mistake in imported(rows).mistakes} == {
        (2, "energy"),
        (3, "name"),
        (3, "deadline"),
        (4, "energy"),
        (5, "max_rate"),
        (5, "deadline"),
    }


def test_a_vehicle_that_is_already_there_charges_from_the_start():
    rows = "A;20;11;16:00;21:00\nB;20;11;16:30;06:00\nC;20;11;08:00;12:00\nD;20;11;18:00;06:00"
    assert stays(rows, start="2026-03-02 17:00") == [(0, 4), (0, 13), (15, 19), (1, 13)]
    assert stays(rows, start="2026-03-02") == [(16, 21), (16.5, 30), (8, 12), (18, 30)]
