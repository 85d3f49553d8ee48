"""A form made from an `Options` class: its titles, descriptions, limits and defaults."""

from collections.abc import Callable
from enum import Enum
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic.fields import FieldInfo
from PySide6.QtCore import QLocale
from PySide6.QtWidgets import QCheckBox, QComboBox, QFormLayout, QLineEdit, QSpinBox, QWidget

from core.errors import InputError, Mistake
from core.solving import Options
from core.wording import sentence
from gui.plain_text import menu_text, plain_tip
from gui.theme import GAP
from gui.widgets.basics import Label

LARGEST_WHOLE = 2**31 - 1

Editor = tuple[QWidget, Callable[[], Any]]


def form_layout() -> QFormLayout:
    form = QFormLayout()
    form.setContentsMargins(0, 0, 0, 0)
    form.setSpacing(GAP)
    form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
    return form


class OptionsForm(QWidget):
    """`editors` holds each field's widget by the field's name."""

    def __init__(self, options: type[Options] = Options) -> None:
        super().__init__()
        self._form = form_layout()
        self.setLayout(self._form)
        self.set_options(options)

    def set_options(self, options: type[Options]) -> None:
        """Show the fields of another class, at their defaults."""
        self._options = options
        self.editors: dict[str, QWidget] = {}
        self._readers: dict[str, Callable[[], Any]] = {}
        while self._form.rowCount():
            self._form.removeRow(0)
        for name, field in options.model_fields.items():
            editor, self._readers[name] = _editor(field)
            self.editors[name] = editor
            editor.setAccessibleName(self._title(name))
            editor.setToolTip(plain_tip(field.description or ""))
            if isinstance(editor, QCheckBox):
                editor.setText(menu_text(self._title(name)))
                self._form.addRow(editor)
            else:
                self._form.addRow(Label(self._title(name), "field"), editor)

    def value(self) -> Options:
        """What was entered, or an `InputError` that names the fields by their titles."""
        try:
            return self._options.parse({name: read() for name, read in self._readers.items()})
        except InputError as error:
            raise InputError(
                Mistake(m.cause, m.path, self._title(str(m.path[0])) if m.path else "")
                for m in error.mistakes
            ) from None

    def _title(self, name: str) -> str:
        return self._options.model_fields[name].title or sentence(name.replace("_", " "))


def _editor(field: FieldInfo) -> Editor:
    kind, optional = _plain_type(field.annotation)
    default = None if field.is_required() else field.get_default(call_default_factory=True)
    if get_origin(kind) is Literal or (isinstance(kind, type) and issubclass(kind, Enum)):
        return _choice([None] * optional + list(get_args(kind) or kind), default)
    if kind is bool and not optional:
        box = QCheckBox()
        box.setChecked(bool(default))
        return box, box.isChecked
    if kind is int and not optional:
        spin = QSpinBox()
        spin.setRange(_limit(field, "ge", -LARGEST_WHOLE), _limit(field, "le", LARGEST_WHOLE))
        spin.setValue(default or 0)
        return spin, spin.value
    line = QLineEdit("" if default is None else str(default))
    line.setPlaceholderText("automatic" if optional else "")
    return line, lambda: _typed(line.text().strip(), kind, optional)


def _choice(choices: list[Any], default: Any) -> Editor:
    combo = QComboBox()
    combo.addItems(["automatic" if item is None else str(getattr(item, "value", item)) for item in choices])
    combo.setCurrentIndex(choices.index(default) if default in choices else 0)
    return combo, lambda: choices[combo.currentIndex()]


def _plain_type(annotation: Any) -> tuple[Any, bool]:
    """The type without its constraints, and whether it may be left empty."""
    members = get_args(annotation) if get_origin(annotation) in (Union, UnionType) else (annotation,)
    kind = next(member for member in members if member is not NoneType)
    return get_args(kind)[0] if get_origin(kind) is Annotated else kind, NoneType in members


def _limit(field: FieldInfo, name: str, otherwise: int) -> int:
    limit = next((getattr(rule, name) for rule in field.metadata if hasattr(rule, name)), otherwise)
    return max(-LARGEST_WHOLE, min(int(limit), LARGEST_WHOLE))


def _typed(text: str, kind: Any, optional: bool) -> Any:
    """Text that is not a number is passed on as it is, for the options class to explain."""
    if not text and optional:
        return None
    try:
        return float(text.replace(QLocale().decimalPoint(), ".")) if kind in (int, float) else text
    except ValueError:
        return text
