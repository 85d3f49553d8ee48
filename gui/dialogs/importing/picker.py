"""Choosing a file, in a dialog or by dropping it."""

from collections.abc import Callable

from PySide6.QtCore import QMimeData, Qt
from PySide6.QtWidgets import QFileDialog, QWidget

_KINDS = "Tables and downloads (*.csv *.tsv *.txt *.xlsx *.xls *.ods *.json *.xml);;All files (*)"


def ask_file(parent: QWidget, title: str, then: Callable[[str], object]) -> None:
    dialog = QFileDialog(parent, title, filter=_KINDS)
    dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.fileSelected.connect(then)
    dialog.open()


def dropped_files(data: QMimeData) -> list[str]:
    return [url.toLocalFile() for url in data.urls() if url.isLocalFile()]
