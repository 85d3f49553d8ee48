"""Field types shared by the instance models. None of them takes text or a truth value for a number."""

import re
from collections.abc import Iterable, Iterator
from functools import partial
from numbers import Real
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, Field, PlainSerializer, PlainValidator

from core.errors import Mistake, Path
from core.instances.record import MOST_MISTAKES, Mistakes, shown

LARGEST = 1e12
"""Beyond this, sums of costs lose whole units to rounding."""

MOST_SLOTS = 1_000_000
MOST_NAME = 10_000


def _number(value: Any, signed: bool = True) -> Any:
    if type(value) not in (int, float) and (isinstance(value, bool) or not isinstance(value, Real)):
        raise ValueError(f"must be a number, not {shown(value)}")
    if not -LARGEST <= value <= LARGEST:
        raise ValueError(f"must be a finite number between -{LARGEST:g} and {LARGEST:g}")
    if value < 0 and not signed:
        raise ValueError(f"must not be negative, but is {shown(value)}")
    return value


def _positive(value: Any) -> Any:
    if _number(value, signed=False) < 1 / LARGEST:
        raise ValueError(f"must be greater than {1 / LARGEST if value else 0:g}, not {shown(value)}")
    return value


def _whole(value: Any) -> int:
    if _number(value) != int(value):
        raise ValueError(f"must be a whole number, not {shown(value)}")
    return int(value)


def _series(value: Any, signed: bool, gaps: bool) -> Any:
    if hasattr(value, "tolist"):
        value = value.tolist()
    if not isinstance(value, list | tuple):
        if isinstance(value, str | dict | None):
            raise ValueError(f"must be a number or a list with a number per slot, not {shown(value)}")
        return float(_number(value, signed))
    values: list[float | None] = []
    mistakes = []
    for slot, item in enumerate(value):
        try:
            values.append(None if item is None and gaps else float(_number(item, signed)))
        except ValueError as error:
            mistakes.append(Mistake(str(error), (slot,)))
            if len(mistakes) == MOST_MISTAKES:
                break
    if mistakes:
        raise Mistakes(mistakes)
    return tuple(values)


def _name(text: str) -> str:
    if not text.strip():
        raise ValueError("must not be blank")
    if len(text) > MOST_NAME:
        raise ValueError(f"has {len(text):,} characters, but the limit is {MOST_NAME:,}")
    return text


def _text(text: str) -> str:
    if re.search("[\ud800-\udfff]", text):
        raise ValueError("holds half of a surrogate pair, which is not a character")
    return text


_AS_IS = PlainSerializer(lambda series: list(series) if isinstance(series, tuple) else series)

Text = Annotated[str, Field(strict=True), AfterValidator(_text)]
Name = Annotated[Text, AfterValidator(_name)]
Flag = Annotated[bool, Field(strict=True)]
Number = Annotated[float, BeforeValidator(_number)]
Amount = Annotated[float, BeforeValidator(partial(_number, signed=False))]
Positive = Annotated[float, BeforeValidator(_positive)]
Whole = Annotated[int, BeforeValidator(_whole)]
Slot = Annotated[int, Field(ge=0), BeforeValidator(_whole)]
Count = Annotated[int, Field(ge=1), BeforeValidator(_whole)]

# A series is one number for all slots, or a value per slot.
Series = Annotated[
    float | tuple[float, ...], PlainValidator(partial(_series, signed=True, gaps=False)), _AS_IS
]
AmountSeries = Annotated[
    float | tuple[float, ...], PlainValidator(partial(_series, signed=False, gaps=False)), _AS_IS
]
GappedSeries = Annotated[
    float | tuple[float | None, ...], PlainValidator(partial(_series, signed=True, gaps=True)), _AS_IS
]


def wrong_length(series: object, horizon: int, path: Path) -> Iterator[Mistake]:
    """The mistake of a series that does not have a value per slot, if it is one."""
    if isinstance(series, tuple) and len(series) != horizon:
        yield Mistake(f"has {len(series)} values, but the horizon has {horizon} slots", path)


def repeated_names(parts: Iterable[Any], key: str, what: str) -> Iterator[Mistake]:
    """The mistakes of a list, found under `key`, in which a name comes twice."""
    seen = set()
    for index, part in enumerate(parts):
        if part.name in seen:
            yield Mistake(f"another {what} is already named {shown(part.name)}", (key, index, "name"))
        seen.add(part.name)
