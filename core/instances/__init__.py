"""What the instances of every kind of problem have in common."""

from core.instances.calendar import Calendar
from core.instances.instance import FORMAT, Instance
from core.instances.record import Mistakes, Record
from core.instances.timeline import Timeline

__all__ = ["FORMAT", "Calendar", "Instance", "Mistakes", "Record", "Timeline"]
