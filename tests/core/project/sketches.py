"""Short ways to write a project by hand."""

from core.project.model import Project


def project(*activities, **keys):
    return Project.parse({"name": "Sketch", "horizon": 10, "activities": list(activities)} | keys)


def activity(name, duration=1, use=None, **keys):
    return {"name": name, "modes": [{"duration": duration, "use": use or {}}]} | keys


def link(before, kind, lag=0):
    return {"activity": before, "link": kind, "lag": lag}
