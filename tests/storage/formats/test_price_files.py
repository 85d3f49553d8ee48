import csv
import json

import numpy as np
import pytest

from core.errors import InputError
from storage.formats.prices import PriceSettings, parse_prices, price_columns, read_prices
from storage.formats.questions import Question

HEAD = "Time (UTC),Price (EUR/MWh)\n"
SEQUENCES = "MTU (UTC),Area,Sequence,Day-ahead Price (EUR/MWh)\n" + "".join(
    f"01/02/2026 0{h}:00:00 - 01/02/2026 0{h + 1}:00:00,BZN|AT,Sequence {s},{10 * s + h}\n"
    for h in (0, 1)
    for s in (2, 1)
)
QUARTERS = ";".join(f"H{h}Q{q}" for h in range(1, 26) for q in range(1, 5))
OCTOPUS = [
    {
        "value_inc_vat": 0.1 * n,
        "valid_from": f"2024-06-03T0{n}:00:00Z",
        "valid_to": f"2024-06-03T0{n + 1}:00:00Z",
    }
    for n in (2, 1)
]

# The text, then the start in UTC, the slot's minutes and the values per MWh.
FILES = {
    "entsoe spring": (
        "MTU (CET/CEST),Day-ahead Price [EUR/MWh]\n31.03.2024 01:00 - 31.03.2024 02:00,1\n"
        "31.03.2024 02:00 - 31.03.2024 03:00,\n31.03.2024 03:00 - 31.03.2024 04:00,-2\n"
        "31.03.2024 04:00 - 31.03.2024 05:00,-\n",
        "2024-03-31 00:00", 60, [1, -2],
    ),
    "entsoe autumn with suffixes": (
        "MTU (CET/CEST),Day-ahead Price (EUR/MWh)\n26/10/2025 02:45:00 (CEST) - 26/10/2025 02:00:00 (CET),1\n"
        "26/10/2025 02:00:00 (CET) - 26/10/2025 02:15:00 (CET),2\n",
        "2025-10-26 00:45", 15, [1, 2],
    ),
    "hours then quarters": (
        "MTU (UTC),Price (EUR/MWh)\n30/09/2025 21:00 - 30/09/2025 22:00,1\n30/09/2025 22:00 - 30/09/2025 22:15,2\n",
        "2025-09-30 21:00", 15, [1, 1, 1, 1, 2],
    ),
    "sequences": (SEQUENCES, "2026-02-01 00:00", 60, [10, 11]),
    "smard english": (
        "Start date;End date;Germany/Luxembourg [€/MWh] Original resolutions\n"
        "Oct 27, 2024 2:00 AM;Oct 27, 2024 3:00 AM;1,200.50\nOct 27, 2024 2:00 AM;Oct 27, 2024 3:00 AM;2.00\n",
        "2024-10-27 00:00", 60, [1200.5, 2],
    ),
    "smard old": (
        "Datum;Anfang;Ende;Deutschland/Luxemburg [€/MWh]\n01.06.2021;23:00;00:00;1,5\n02.06.2021;00:00;01:00;2\n",
        "2021-06-01 21:00", 60, [1.5, 2],
    ),
    "octopus json": (json.dumps({"results": OCTOPUS}), "2024-06-03 01:00", 60, [1, 2]),
    "omie quarters on a long day": (
        f"OMIE;Fecha Emisión :25/10/2025 - 13:52;;26/10/2025;Precio (EUR/MWh)\n\n;{QUARTERS};\n"
        f"Precio marginal (EUR/MWh);{';'.join(f'{n},5' for n in range(100))};\n",
        "2025-10-25 22:00", 15, [n + 0.5 for n in range(100)],
    ),
    "marginalpdbc": (
        "MARGINALPDBC;\n" + "".join(f"2024;03;31;{n};0;{n};\n" for n in range(1, 24)) + "*\n",
        "2024-03-30 23:00", 60, list(range(1, 24)),
    ),
    "nord pool hours": (
        "Elspot Prices in EUR/MWh;;;\n;Hours;SYS;SE1\n31-10-2021;01\xa0-\xa002;1,5;9\n31-10-2021;02 - 03;2;9\n"
        "31-10-2021;02 - 03;3;9\n31-10-2021;03 - 04;4;9\n",
        "2021-10-30 23:00", 60, [1.5, 2, 3, 4],
    ),
    "nord pool delivery": (
        "Delivery Start (CET);Delivery End (CET);NO1 Price (EUR)\n03.06.2024 00:00:00;03.06.2024 01:00:00;7\nMin;;7\n",
        "2024-06-02 22:00", 60, [7],
    ),
    "days as rows": (
        f"Date (UTC) EUR/MWh,{','.join(map(str, range(24)))}\n2024-06-03,{','.join(map(str, range(24)))}\n",
        "2024-06-03 00:00", 60, list(range(24)),
    ),
    "descending offsets in cents": (
        "when,ct/kWh\n2024-10-27T02:00+01:00,0.2\n2024-10-27T02:00+02:00,0.1\n", "2024-10-27 00:00", 60, [1, 2],
    ),
    "epoch with a repeat and a gap": (
        "t,price_eur_mwh\n1717372800,1\n1717372800,1\n1717376400,2\n1717383600,4\n",
        "2024-06-03 00:00", 60, [1, 2, np.nan, 4],
    ),
}  # fmt: skip


@pytest.mark.parametrize("name", FILES)
def test_layouts(name, tmp_path):
    text, start, slot, values = FILES[name]
    (path := tmp_path / "prices").write_text(text, "utf-16")
    for prices in (parse_prices(text), read_prices(path)):
        assert (f"{prices.start:%Y-%m-%d %H:%M}", prices.slot_minutes) == (start, slot)
        np.testing.assert_allclose(prices.values * 1000, values)


def test_published_files(data):
    for row in csv.DictReader((data / "prices/expected.csv").read_text().splitlines()):
        prices = read_prices(data / "prices" / row["file"])
        gaps = np.isnan(prices.values).sum()
        found = [
            prices.start.isoformat(),
            prices.slot_minutes,
            prices.currency,
            len(prices.values) - gaps,
            gaps,
        ]
        assert [row["file"], *map(str, found), f"{np.nanmean(prices.values):.8f}"] == list(row.values())


def test_each_sequence_is_a_column(tmp_path):
    (path := tmp_path / "prices.csv").write_text(SEQUENCES)
    assert len(price_columns(path)) == 2
    assert "the first of 2" in " ".join(read_prices(path).notes)
    assert read_prices(path, PriceSettings(column="sequence 2")).values.tolist() == [0.02, 0.021]


@pytest.mark.parametrize(
    ("text", "key", "answer", "first"),
    [
        ("Time,Price\n2024-06-03 00:00,5\n2024-06-03 01:00,6", "unit", "ct/kWh", 0.05),
        ("Time;EUR/MWh\n2024-06-03 00:00;1,234\n2024-06-03 01:00;6", "decimal", "comma", 0.001234),
        ("Time,EUR/kWh\n01/02/2024 00:00,1\n01/02/2024 01:00,6", "dates", "mdy", 1),
    ],
)
def test_what_is_unclear_is_asked(text, key, answer, first):
    with pytest.raises(Question) as asked:
        parse_prices(text)
    assert asked.value.key == key and answer in asked.value.choices
    prices = parse_prices(text, PriceSettings(**{key: answer}))
    assert prices.values[0] == first and "was assumed" in " ".join(prices.notes)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("2024-06-03 00:00,7", "row 4: has the price 7, but row 2 has 1"),
        ("2024-06-03 02:00,soon", "row 4, price: must be a number"),
        ("2024-06-33 02:00,3", "row 4: must have a time"),
        ("2024-06-03 02:00,3,5", "row 4: has more cells"),
        ("2024-06-03 02:00,3\n2024-06-03 02:07,3", "row 5: this time is out of step"),
    ],
)
def test_mistakes_are_placed(rows, message):
    with pytest.raises(InputError, match=message):
        parse_prices(f"{HEAD}2024-06-03 00:00,1\n2024-06-03 01:00,2\n{rows}\n")


@pytest.mark.parametrize("price", ["about 81", "#DIV/0!", "inf"])
def test_a_bad_first_price_is_not_taken_for_a_title(price):
    with pytest.raises(InputError, match="row 2, price"):
        parse_prices(f"{HEAD}2024-06-03 00:00,{price}\n2024-06-03 01:00,2\n2024-06-03 02:00,3\n")


def test_a_price_for_more_than_a_year_is_a_mistaken_date():
    with pytest.raises(InputError, match="row 2: this price would hold for more than a year"):
        parse_prices("MTU (UTC),Price (EUR/MWh)\n30/09/2025 21:00 - 30/09/2035 21:00,1\n")
