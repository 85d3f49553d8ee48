"""The kinds of problem. Outside `app.kinds`, nothing in `app` or `storage` knows one kind from another."""

from collections.abc import Iterator, Mapping
from importlib import import_module
from typing import Any

from app.kinds import TITLES, Kind
from core.errors import InputError, Mistake
from core.instances import Instance
from core.instances.record import shown

__all__ = ["KINDS", "TITLES", "Kind", "kind_named", "parse_instance"]


class _Catalog(Mapping[str, Kind]):
    """A kind is imported when it is first looked up, so that a start pays only for those it uses."""

    def __getitem__(self, name: str) -> Kind:
        if name not in TITLES:
            raise KeyError(name)
        return import_module(f"app.kinds.{name}").KIND

    def __contains__(self, name: object) -> bool:
        return name in TITLES

    def __iter__(self) -> Iterator[str]:
        return iter(TITLES)

    def __len__(self) -> int:
        return len(TITLES)


KINDS: Mapping[str, Kind] = _Catalog()


def kind_named(name: object, source: str = "") -> Kind:
    if isinstance(name, str) and name in KINDS:
        return KINDS[name]
    cause = "is required but missing" if name is None else f"{shown(name)} is not a kind of problem"
    raise InputError([Mistake(f"{cause}; choose from {', '.join(KINDS)}", ("kind",), "kind")], source)


def parse_instance(document: Any, source: str = "") -> Instance:
    """The instance, of whichever kind, that a JSON document describes."""
    if not isinstance(document, Mapping):
        raise InputError(f"an instance must be a JSON object, not {shown(document)}", source)
    return kind_named(document.get("kind"), source).instance.parse(document, source)
