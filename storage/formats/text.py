"""Text files as people save them, and writing that never leaves half a file."""

import codecs
import locale
import os
import re
import shutil
import uuid
from contextlib import suppress
from pathlib import Path

from core.errors import InputError, Mistake

MOST_BYTES = 256 * 2**20

# UTF-32 comes first because its little-endian mark begins with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}


def read_text(path: Path) -> str:
    """A file's text in whichever encoding it has, with every line ending in a bare line feed."""
    try:
        if path.is_dir():
            raise InputError("is a folder, not a file", str(path))
        with path.open("rb") as file:
            content = file.read(MOST_BYTES + 1)
    except FileNotFoundError:
        raise InputError("there is no such file", str(path)) from None
    except OSError as error:
        raise InputError(f"cannot be read: {_cause(error)}", str(path)) from None
    if len(content) > MOST_BYTES:
        raise InputError(f"is larger than the limit of {MOST_BYTES // 2**20} MB", str(path))
    try:
        text = _decode(content)
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        cause = "the text is damaged or in an encoding that cannot be told; save the file as UTF-8"
        raise InputError([Mistake(cause, place=f"line {line}")], str(path)) from None
    if "\0" in text:
        raise InputError("is not a text file", str(path))
    return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")


def _decode(content: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return content.decode(encoding)
    if b"\0" in content[:2]:
        return content.decode("utf-16-be" if content[0] == 0 else "utf-16-le")
    try:
        return content.decode()
    except UnicodeDecodeError:
        if (text := _decode_legacy(content)) is None:
            raise
        return text


def _decode_legacy(content: bytes) -> str | None:
    """A few names are too little to guess a code page from: try this system's and the Western one."""
    accented = re.findall(r"[^\x00-\x7f]", content.decode(errors="replace"))
    if 2 * accented.count("\ufffd") <= len(accented):
        return None  # Mostly UTF-8, with stray bytes.
    with suppress(UnicodeDecodeError):
        return content.decode(locale.getencoding())
    if not re.search(rb"[\x80-\xff]{4}", content):  # Whole words of such bytes belong to another script.
        with suppress(UnicodeDecodeError):
            return content.decode("cp1252")
    return None


def write_text(path: Path, text: str) -> None:
    """Replace a file with UTF-8 text in one step, so that a failure leaves the old content."""
    try:
        if path.is_dir():
            raise InputError("is a folder, not a file", str(path))
        if path.exists() and not path.is_file():  # A pipe or device cannot be replaced.
            path.write_bytes(text.encode())
        else:
            _replace(Path(os.path.realpath(path)), text.encode())
    except FileNotFoundError:
        raise InputError("cannot be written: its folder does not exist", str(path)) from None
    except OSError as error:
        raise InputError(f"cannot be written: {_cause(error)}", str(path)) from None


def _replace(target: Path, content: bytes) -> None:
    if target.exists() and not os.access(target, os.W_OK):
        raise PermissionError("the file is read-only")
    draft = target.with_name(f".ballast-{uuid.uuid4().hex}.tmp")
    try:
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def _cause(error: OSError) -> str:
    return (error.strerror or str(error)).lower()
