import json
from datetime import datetime, timedelta

import pytest

from app import cli


def test_under_flat_prices_every_order_costs_its_energy(tmp_path, capsys):
    times = (datetime(2026, 1, 5) + timedelta(hours=hour) for hour in range(10 * 168))
    prices, week = tmp_path / "prices.csv", tmp_path / "week.json"
    prices.write_text("Time,Price (EUR/MWh)\n" + "".join(f"{time:%Y-%m-%dT%H:%M}Z,100\n" for time in times))
    timeline = {"start": "2026-03-09T00:00:00Z", "currency": "EUR"}
    jobs = [{"name": "A", "duration": 2, "load": 30}, {"name": "B", "duration": 1, "load": 10}]
    week.write_text(
        json.dumps({"kind": "sequencing", "name": "W", "timeline": timeline, "horizon": 6, "jobs": jobs})
    )
    command = ["backtest", str(week), "--prices", str(prices), "--weeks", "2"]
    assert cli.run([*command, "--json"], None) == 0
    weeks = json.loads(capsys.readouterr().out)["weeks"]
    assert [list(each["costs"].values()) for each in weeks] == [pytest.approx([7.0] * 4)] * 2
    assert cli.run(command, None) == 0
    assert "€7.00" in capsys.readouterr().out
