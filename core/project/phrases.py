"""Activities as the messages about a project name them."""

from collections.abc import Iterable

from core.phrases import quoted_names
from core.project.model import Project


def named(instance: Project, activities: Iterable[int], last_joint: str = " and ") -> str:
    return quoted_names((instance.activities[activity].name for activity in activities), last_joint)
