import pytest

from app.importing import ImportSettings, import_file
from app.sources import load
from core.errors import InputError

PSPLIB = """\
************************************************************************
projects                      :  1
jobs (incl. supersource/sink ):  4
horizon                       :  7
RESOURCES
  - renewable                 :  1   R
  - nonrenewable              :  1   N
************************************************************************
PROJECT INFORMATION:
pronr.  #jobs rel.date duedate tardcost  MPM-Time
    1      2      0       XX       XX       XX
************************************************************************
PRECEDENCE RELATIONS:
jobnr.    #modes  #successors   successors
   1        1          2           2   3
   2        2          1           4
   3        1          1           4
   4        1          0
************************************************************************
REQUESTS/DURATIONS:
jobnr. mode duration  R 1  N 1
------------------------------------------------------------------------
  1      1     0       0    0
  2      1     2       3    5
         2     4       1    2
  3      1     3       2    0
  4      1     0       0    0
************************************************************************
RESOURCEAVAILABILITIES:
  R 1  N 1
    3    6
************************************************************************
"""
BY_SLOT = "TIMEDEPRESOURCEAVAILABILITIES:\nt\tR 1\n" + "".join(f"{t}\t{3 + t % 2}\n" for t in range(7))
COSTS = (
    "RESOURCECOSTS:\n t  R 1  N 1\n" + "".join(f" {t}  {t - 1.5}  2\n" for t in range(7)) + "Pattern 1 2\n"
)
PATTERSON = "4 2\n\n3 1\n\n0 0 0 2 2\n 3\n2 3 1 1 4\n3 2 0 1 4\n0 0 0 0\n"


@pytest.fixture
def saved(tmp_path):
    def save(text, name="small.txt", encoding="utf-8"):
        (tmp_path / name).write_bytes(text.encode(encoding))
        return tmp_path / name

    return save


def test_psplib_keeps_jobs_modes_links_and_capacities(saved):
    project = load(saved(PSPLIB)).instance
    assert project.horizon == 7
    assert [(r.name, r.consumable, r.capacity) for r in project.resources] == [
        ("R1", False, 3),
        ("N1", True, 6),
    ]
    after = {a.name: [link.activity for link in a.after] for a in project.activities}
    assert after == {"1": [], "2": ["1"], "3": ["1"], "4": ["2", "3"]}
    modes = [(mode.duration, mode.use) for mode in project.activities[1].modes]
    assert modes == [(2, {"R1": 3, "N1": 5}), (4, {"R1": 1, "N1": 2})]


@pytest.mark.parametrize("text", [PSPLIB, PATTERSON], ids=["psplib", "patterson"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_files_read_the_same_however_they_are_saved(saved, text, encoding):
    clean = load(saved(text)).instance
    assert load(saved(text.replace("   ", "\t").replace("\n", " \r\n"), encoding=encoding)).instance == clean


@pytest.mark.parametrize("horizon", ["7", "XX"])
def test_costs_and_capacities_by_slot(saved, horizon):
    project = load(saved(PSPLIB.replace(":  7", f":  {horizon}") + BY_SLOT + COSTS)).instance
    crew, material = project.resources
    assert crew.capacity == (3, 4, 3, 4, 3, 4, 3)
    assert crew.price == (-1.5, -0.5, 0.5, 1.5, 2.5, 3.5, 4.5)
    assert (material.capacity, material.price) == (6, (2,) * 7)


def test_a_short_horizon_binds_only_with_prices_and_is_mentioned(saved):
    short = PSPLIB.replace(":  7", ":  5")
    plain, priced = load(saved(short)), load(saved(short + COSTS))
    assert (plain.instance.horizon, priced.instance.horizon) == (7, 5)
    assert "not the stated 5" in plain.notes[0]
    assert "2 rows beyond the horizon" in priced.notes[0]


def test_a_remark_in_any_code_page_does_no_harm(saved):
    assert load(saved("Задача\n" + PSPLIB, encoding="cp1251")).instance == load(saved(PSPLIB)).instance


def test_patterson_may_wrap_anywhere(saved):
    project = load(saved(PATTERSON)).instance
    assert [r.capacity for r in project.resources] == [3, 1]
    assert [a.modes[0].use for a in project.activities] == [{}, {"R1": 3, "R2": 1}, {"R1": 2}, {}]
    assert [link.activity for link in project.activities[2].after] == ["1"]


def test_settings_that_do_nothing_are_listed(saved):
    assert "horizon" in import_file(saved(PSPLIB), ImportSettings(horizon="9")).notes.left_out[0]


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.sm", PSPLIB.replace("2   3\n", "2   9\n"), "line 15: job 1 has the successor 9"),
        ("a.sm", PSPLIB.replace("2   3\n", "2\n"), "line 15: job 1 should have 2 successors"),
        ("a.sm", PSPLIB.replace("2     4   ", "2     x   "), "line 25: the duration must be a number"),
        ("a.sm", PSPLIB.replace("3       2    0", "3       -2    0"), "line 26: the use of R1 must not be"),
        ("a.sm", PSPLIB.replace("  4      1     0       0    0\n", ""), "line 26: .* before mode 1 of job 4"),
        ("a.sm", PSPLIB.replace("N 1", "D 1"), "line 21: D1 is doubly constrained"),
        ("a.sm", PSPLIB.replace("    3    6", "    3"), "line 31: needs a capacity for each of R1, N1"),
        ("a.dat", PSPLIB + COSTS.replace(" 6  4.5  2\n", ""), "ends after 6 slots, but the horizon has 7"),
        ("a.dat", PSPLIB + COSTS.replace(" 3  1.5  2\n", ""), "line 38: slot 3 should come next"),
        ("a.rcp", PATTERSON[:-3], "line 9: the file ends before job 4's number of successors"),
        ("a.rcp", PATTERSON + "1\n", "line 10: the file goes on"),
        ("a.rcp", "", "is empty"),
    ],
    ids=lambda value: value[:30],
)
def test_malformed_files_give_line_and_cause(saved, name, text, message):
    with pytest.raises(InputError, match=message):
        load(saved(text, name))


def test_no_truncated_file_passes(saved):
    for end in range(0, PSPLIB.index("    6\n"), 7):
        with pytest.raises(InputError):
            load(saved(PSPLIB[:end], "cut.mm"))


def test_each_published_set_loads(data):
    sizes = {
        "j30": 32,
        "j120": 122,
        "j60-costs": 62,
        "mm-j10": 12,
        "mmlib50": 52,
        "rg300": 302,
        "patterson": 14,
    }
    for folder, size in sizes.items():
        loaded = load(min((data / "projects" / folder).iterdir()))
        assert (len(loaded.instance.activities), loaded.notes) == (size, ())
