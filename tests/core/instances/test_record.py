import pickle

import numpy as np
import pytest

from core.errors import InputError
from core.instances import Record
from core.instances.fields import AmountSeries, Count, Flag, GappedSeries, Name, Number, Series


class Part(Record):
    name: Name
    count: Count = 1


class Order(Record):
    parts: tuple[Part, ...] = ()
    rush: Flag = False
    total: Number = 0.0
    price: Series = 0.0
    risk: AmountSeries = 0.0
    fees: GappedSeries = 0.0


def refusal(document):
    with pytest.raises(InputError) as caught:
        Order.parse(document)
    return caught.value


@pytest.mark.parametrize(
    ("document", "message"),
    [
        ([], "must be an object with named keys"),
        ({"total": "3"}, 'total: must be a number, not "3"'),
        ({"total": True}, "total: must be a number, not true"),
        ({"total": float("nan")}, "total: must be a finite number"),
        ({"total": 10**400}, "total: must be a finite number"),
        ({"rush": 1}, "rush: must be a valid boolean, not 1"),
        ({"price": None}, "price: must be a number or a list with a number per slot, not null"),
        ({"price": [1, None]}, "price[1]: must be a number, not null"),
        ({"fees": [None, [1]]}, "fees[1]: must be a number, not a list"),
        ({"risk": [0, -2]}, "risk[1]: must not be negative, but is -2"),
        ({"parts": [{}]}, "parts[0].name: is required but missing"),
        ({"parts": [{"name": " "}]}, 'parts[0].name (in " "): must not be blank'),
        ({"parts": [{"name": "Nut", "count": 1.5}]}, 'parts[0].count (in "Nut"): must be a whole number'),
        ({"parts": [{"name": "Nut", "Count": 1}]}, 'parts[0].Count (in "Nut"): unknown key; did you mean "c'),
        ({"zzz": 1}, "zzz: unknown key; known keys are parts, rush"),
    ],
)
def test_mistakes_are_worded_for_people(document, message):
    assert str(refusal(document)).startswith(message)


@pytest.mark.parametrize("part", [{"name": "a\ud800"}, {"name": "a", "\ud800": 1}])
def test_broken_text_is_refused_in_words_that_can_be_printed(part):
    assert str(refusal({"parts": [part]})).encode().startswith(b"parts[0]")


def test_all_mistakes_are_kept_and_the_first_few_shown():
    error = refusal({"price": ["x"] * 25})
    assert [mistake.path for mistake in error.mistakes] == [("price", slot) for slot in range(25)]
    assert str(error).splitlines()[-1] == "and 15 more mistakes"
    assert str(pickle.loads(pickle.dumps(error))) == str(error)


def test_whole_floats_and_arrays_are_taken():
    order = Order.parse({"parts": [{"name": "Nut", "count": 2.0}], "price": np.arange(2), "fees": [None, 1]})
    assert (order.parts[0].count, order.price, order.fees) == (2, (0.0, 1.0), (None, 1.0))
    assert Order.parse(order.document()) == order


def test_a_changed_copy_is_validated_and_leaves_the_original():
    order = Order()
    assert (order.changed(total=3).total, order.total) == (3, 0)
    with pytest.raises(InputError, match="total"):
        order.changed(total="3")
