"""What the importers of every kind of problem share."""

from storage.formats.imports.importer import FileFormat, Importer, Notes
from storage.formats.imports.settings import ImportSettings

__all__ = ["FileFormat", "ImportSettings", "Importer", "Notes"]
