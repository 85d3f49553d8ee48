"""Choosing a file, in a dialog or by dropping it."""

from collections.abc import Callable

from PySide6.QtCore import QMimeData, Qt
from PySide6.QtWidgets import QFileDialog, QWidget

READABLE = (
    "Instances, tables and plans (*.json *.csv *.tsv *.txt *.xlsx *.xls *.ods *.xml *.xer *.gan *.sm *.mm "
    "*.rcp *.dat);;All files (*)"
)


def ask_file(parent: QWidget, title: str, then: Callable[[str], object]) -> None:
    dialog = QFileDialog(parent, title, filter=READABLE)
    dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.fileSelected.connect(then)
    dialog.open()


def dropped_files(data: QMimeData) -> list[str]:
    return [url.toLocalFile() for url in data.urls() if url.isLocalFile()]
