"""A plan as a table."""

from core.wording import moment
from gui.widgets.report_table import Column, Field
from robust.sequencing.model import Plan, Sequencing
from robust.sequencing.summary import cost_text, job_cost

COLUMNS = (
    Column("Order", numeric=True),
    Column("Job"),
    Column("Start"),
    Column("End"),
    Column("Cost", "What the job costs at this time, if no risk comes true.", numeric=True),
)


def plan_rows(instance: Sequencing, plan: Plan) -> list[list[Field]]:
    jobs, timeline = {job.name: job for job in instance.jobs}, instance.timeline

    def time(slot: int) -> Field:
        return Field(moment(slot, timeline), f"{timeline.time(slot):%Y-%m-%d %H:%M}" if timeline else slot)

    rows = []
    for position, name in enumerate(plan.order, 1):
        job, start = jobs[name], plan.starts[name]
        cost = job_cost(instance, job, start)
        times = (time(start), time(start + job.duration))
        rows.append([Field(str(position)), Field(name), *times, Field(cost_text(instance, cost), cost)])
    return rows
