"""The headline figures of a depot and of a plan."""

from core.charging.model import Charging, ChargingPlan
from core.charging.summary import energy_text, figures, objective_unit, rate_text
from core.report import Column
from core.wording import sentence
from gui.presenters.proof import proof
from gui.shell.runs import Run
from gui.widgets.headlines import Headline


def objective_title(run: Run) -> str:
    assert isinstance(run.instance, Charging)
    return Column("Weighted completion", objective_unit(run.instance)).heading


def instance_figures(instance: Charging) -> list[Headline]:
    capacities = {capacity for _, capacity in instance.steps}
    return [
        Headline("Vehicles", f"{len(instance.jobs):,}"),
        Headline("Energy", energy_text(instance, sum(job.energy for job in instance.jobs))),
        Headline(
            "Least capacity" if len(capacities) > 1 else "Capacity", rate_text(instance, min(capacities))
        ),
    ]


def plan_figures(instance: Charging, plan: ChargingPlan, run: Run) -> list[Headline]:
    own = [
        Headline(each.caption, each.value, f"{sentence(each.meaning)}.") for each in figures(instance, plan)
    ]
    return [*own[:3], proof("weighted completion", run.record.gap)]
