from typing import Literal

import pytest
from pydantic import Field

from app.catalog import KINDS
from core.errors import InputError
from core.solving import Backend, Options
from gui.widgets.options_form import OptionsForm

EVERY_CLASS = {kind.generator_options for kind in KINDS.values()} | {
    method.options for kind in KINDS.values() for method in kind.methods
}


class Sample(Options):
    rounds: int | None = Field(None, ge=1, title="Rounds")
    rate: float = 1e-7
    style: Literal["a", "b"] = "b"
    backend: Backend = Backend.HIGHS


@pytest.mark.parametrize("options", sorted([*EVERY_CLASS, Sample], key=str))
def test_an_untouched_form_gives_the_defaults(options):
    assert OptionsForm(options).value() == options()


def test_entries_are_typed_and_mistakes_are_named_by_title():
    form = OptionsForm(Sample)
    form.editors["rounds"].setText(" 12 ")
    form.editors["style"].setCurrentText("a")
    assert form.value() == Sample(rounds=12, style="a")
    form.editors["rounds"].setText("many")
    with pytest.raises(InputError, match=r"^Rounds: must be"):
        form.value()
