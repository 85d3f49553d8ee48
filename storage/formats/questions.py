"""What a file leaves open, and only its owner can settle."""

from collections.abc import Mapping

from core.errors import InputError, Mistake


class Question(InputError):
    """Read the file again with one of `choices` (answer: label) as the answer under `key`.

    The usual keys are "encoding", "sheet", "decimal" ("point" or "comma"), "dates" ("dmy" or "mdy") and
    "column:FIELD" (a heading, or "" for none).
    """

    def __init__(
        self, key: str, wording: str, choices: Mapping[str, str], source: str = "", place: str = ""
    ) -> None:
        super().__init__([Mistake(wording, place=place)], source)
        self.key, self.wording, self.choices, self.place = key, wording, dict(choices), place
        self.args = (key, wording, self.choices, source, place)  # So that it can be pickled.
