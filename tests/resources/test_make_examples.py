import json

import pytest

from app.catalog import parse_instance
from resources.make_examples import EXAMPLES, FOLDER
from robust.sequencing.infeasibility import obstacle
from robust.sequencing.problem import build_problem
from tests.robust.sequencing import oracle


def example(name):
    return parse_instance(json.loads((FOLDER / f"{name}.json").read_text(encoding="utf-8")))


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_bundled_file_is_what_the_script_makes(name):
    instance = example(name)
    assert instance == parse_instance({"kind": "sequencing"} | EXAMPLES[name]())
    assert "made up" in instance.description
    assert instance.kind != "sequencing" or obstacle(build_problem(instance)) is None


def test_the_manuals_worked_example_is_right():
    kiln = example("kiln")
    manual = (FOLDER.parents[1] / "docs" / "sequencing.md").read_text(encoding="utf-8").replace("*", "")
    orders = oracle.feasible_orders(kiln)
    assert len(orders) == 3
    for order in orders:
        costs = [oracle.nominal(kiln, order), *(oracle.worst_case(kiln, order, d) for d in (True, False))]
        assert f"| {', '.join(order)} | {' | '.join(f'{cost:g}' for cost in costs)} |" in manual
