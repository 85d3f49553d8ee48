"""How long price files take to read: `python -m benchmarks.prices`."""

import time
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np

from benchmarks.measuring import report, run_parts, scratch
from storage.formats.prices import read_prices


def _seconds(path: Path, years: int) -> float:
    """Made-up quarter-hours in ENTSO-E's layout, which has the most text per price."""
    values = np.random.default_rng(0).normal(80, 50, years * 365 * 96)
    times = [
        f"{datetime(2015, 1, 1) + timedelta(minutes=15 * n):%d/%m/%Y %H:%M:%S}"
        for n in range(len(values) + 1)
    ]
    rows = (
        f'"{times[n]} - {times[n + 1]}","BZN|FI","Without Sequence","{v:.2f}"\n' for n, v in enumerate(values)
    )
    path.write_text('"MTU (UTC)","Area","Sequence","Day-ahead Price (EUR/MWh)"\n' + "".join(rows))
    began = time.perf_counter()
    prices = read_prices(path)
    seconds = time.perf_counter() - began
    np.testing.assert_allclose(prices.values, values / 1000, atol=1e-5)
    return seconds


def reading() -> None:
    with scratch() as folder:
        one, ten = (_seconds(folder / "prices.csv", years) for years in (1, 10))
    report("a year of quarter-hours", f"{one:.2f} s", "under 1 s", one < 1)
    report("ten years", f"{ten:.2f} s", "about ten times one year", ten < 13 * one)


if __name__ == "__main__":
    run_parts(reading)
