"""A scenario's prices: a bare list with one for each slot, or any price file, matched by time."""

import re
from collections.abc import Mapping
from pathlib import Path

import numpy as np

from core.errors import InputError
from core.prices import Prices, gaps_text
from core.wording import counted
from robust.sequencing.model import Sequencing
from storage.formats.cells import decimal_mark, parse_number, write_time
from storage.formats.prices import PriceSettings, parse_prices, read_prices
from storage.formats.prices.units import unit_in
from storage.formats.questions import Question
from storage.formats.tables.workbook import is_workbook
from storage.formats.text import read_head, read_text


def is_bare(text: str) -> bool:
    """Whether this is one column or one row of values, without times."""
    lines = text.strip().splitlines()
    if text.lstrip().startswith(("{", "[")):
        return False
    return len(lines) < 2 or all(re.fullmatch(r"[^,;:\t]*|[^,.;:\t]*,\d+\s*", line) for line in lines[1:])


def bare_prices(text: str, horizon: int) -> float | tuple[float, ...]:
    """A price per slot, or one for all. A heading may state their unit."""
    lines, place, divisor = text.rstrip().splitlines(), "line", 1
    if len(lines) == 1:
        lines, place = re.split(r"[\t;]|, ", lines[0]), "column"
    cells = list(enumerate(lines, 1))
    if len(cells) > 1 and re.match(r"\s*[^\W\d]|\s*[€$£]\D", lines[0]):
        divisor = unit_in(cells.pop(0)[1]).divisor
    mark, prices = decimal_mark(cell for _, cell in cells), []
    for number, cell in cells:
        try:
            prices.append(parse_number(cell, mark) / divisor)
        except InputError as error:
            raise InputError(f"{place} {number}: {error}") from None
    if len(prices) not in (1, horizon):
        raise InputError(
            f"found {counted(len(prices), 'price')}, but the horizon has {counted(horizon, 'slot')}"
        )
    return prices[0] if len(prices) == 1 else tuple(prices)


def as_bare(
    source: Path | str, instance: Sequencing, answers: Mapping[str, str]
) -> tuple[str, str] | Question:
    """The prices in a file or pasted table as a bare list, and how they were read."""
    if isinstance(source, Path) and not is_workbook(read_head(source)) and is_bare(text := read_text(source)):
        return text, ""
    settings = PriceSettings.parse(dict(answers))
    try:
        prices = read_prices(source, settings) if isinstance(source, Path) else parse_prices(source, settings)
    except Question as question:
        return question
    return "\n".join(map(repr, _aligned(prices, instance))), " ".join(prices.notes)


def _aligned(prices: Prices, instance: Sequencing) -> list[float]:
    if (timeline := instance.timeline) is None:
        if len(prices.values) != instance.horizon or np.isnan(prices.values).any():
            wanted = counted(instance.horizon, "price")
            raise InputError(f"the plan has no real dates to match, so it needs exactly {wanted} in a row")
        return list(prices.values.tolist())
    if prices.currency and timeline.currency and prices.currency != timeline.currency:
        raise InputError(f"these prices are in {prices.currency}, but the plan is in {timeline.currency}")
    values = prices.on(timeline, instance.horizon)
    if np.isnan(values).any():
        first, end = (write_time(time.astimezone(timeline.zone)) for time in (prices.start, prices.end))
        missing = gaps_text(values, timeline)
        raise InputError(f"there are no prices from {missing}; these run from {first} to {end}")
    return list(values.round(12).tolist())
