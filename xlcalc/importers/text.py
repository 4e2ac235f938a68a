"""Reading a text file of unknown encoding, and naming its lines in messages."""

import codecs
import re
from dataclasses import dataclass
from pathlib import Path

from xlcalc.tables import limits
from xlcalc.tables.checks import Check, InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ("cp1251", "cp866", "cp1252", "koi8-u", "cp850", "mac-roman")
_SAMPLE = 200_000


def fault(path: Path, line: int | None, message: str) -> InputError:
    place = f"{path.name}, line {line}" if line else path.name or str(path)
    return InputError([Check("error", place, "", message)])


def read_text(path: Path, encoding: str | None) -> str:
    """The file with plain line ends, up to a DOS end-of-file mark."""
    try:
        if path.stat().st_size > limits.FILE_BYTES:
            raise fault(path, None, f"The file is over the limit of {limits.FILE_BYTES >> 20} MB.")
        content = path.read_bytes()
        codec = codecs.lookup(encoding or _detect(content)).name
        if not codec.startswith(("utf-16", "utf-32")):
            content = content.partition(b"\x1a")[0]  # what follows may be any bytes
        text = content.decode(codec)
    except OSError as error:
        raise fault(path, None, f"The file cannot be read: {error.strerror}.") from None
    except LookupError:
        raise InputError(f"'{encoding}' is no encoding. Try cp866, cp1251 or utf-8.") from None
    except UnicodeError as error:
        line = content[: getattr(error, "start", 0)].count(b"\n") + 1
        cure = "Mend the line, or name the right encoding with --encoding."
        raise fault(path, line, f"The text does not fit its encoding. {cure}") from None
    text = text.partition("\x1a")[0].lstrip("\ufeff").rstrip("\0")
    if "\0" in text:
        raise fault(path, None, "This is not a text file. A workbook needs no import: run it.")
    return re.sub("\r\r?\n|\r", "\n", text)


def _detect(content: bytes) -> str:
    for mark, name in _MARKS:
        if content.startswith(mark):
            return name
    sample = content[:_SAMPLE]
    for start, name in ((1, "utf-16-le"), (0, "utf-16-be")):
        if sample[start::2].count(0) > len(sample) / 4 and not sample[1 - start :: 2].count(0):
            return name
    # In a code page, hardly any bytes happen to make a UTF-8 letter; here one may be damaged.
    text = content.partition(b"\x1a")[0].decode("utf-8", "replace")
    if 2 * text.count("\ufffd") <= len(re.findall("[^\x00-\x7f\ufffd]", text)):
        return "utf-8"
    words = b" ".join(re.findall(rb"[A-Za-z]{0,3}[\x80-\xff][A-Za-z\x80-\xff]*", sample))
    return max(_CODE_PAGES, key=lambda page: _likeness(words.decode(page, "replace")))


def _likeness(text: str) -> float:
    """How much the text looks like Russian, Ukrainian or West European words and units.

    General detectors need more text than the few names and unit signs that such a file holds.
    """
    score = 0.0
    for word in re.findall(r"[^\W\d_²³]+", text):
        foreign = [letter for letter in word if not letter.isascii()]
        cased = word.islower() or word.istitle() or word.isupper()
        if re.fullmatch("[а-яёіїєґ]+", word.lower()):
            common = sum(letter in "оеаинтсрвлі" for letter in word.lower())
            score += (len(word) + common) * (
                1 if word.islower() or word.istitle() else 0.6 if cased else 0.3
            )
        elif (
            cased
            and len(foreign) * 2 <= len(word)
            and all(c.lower() in "äöüßéèàçñáíóúµ" for c in foreign)
        ):
            score += len(foreign)
        else:
            score -= 2 * len(foreign)
    signs = re.findall(r"[^\x00-\x7f\w]|[²³]", text)
    return score + sum(3 if sign in "°²³·×–—№«»\u00a0" else -3 for sign in signs)


@dataclass(frozen=True)
class Line:
    """A line of a legacy file, read by tokens, since column positions vary from copy to copy."""

    path: Path
    number: int
    text: str

    @property
    def tokens(self) -> list[str]:
        return self.text.split()

    def fault(self, message: str) -> InputError:
        return fault(self.path, self.number, message)

    def real(self, token: str) -> float:
        if not re.fullmatch(
            r"[-+]?([0-9]{1,20}[.,]?[0-9]{0,30}|[.,][0-9]{1,30})([eEdD][-+]?0*[0-9]{1,2})?", token
        ):
            raise self.fault(f"'{token[:40]}' is not a number. Mend it.")
        return float(re.sub("[dD]", "e", token.replace(",", ".")))

    def whole(self, token: str) -> int:
        value = self.real(token)
        if value < 0 or value % 1:
            raise self.fault(f"'{token[:40]}' must be a whole number, not below 0.")
        return int(value)

    def fields(self, names: str) -> list[str]:
        """The tokens, which must be as many as ``names`` lists."""
        if len(self.tokens) != len(names.split(", ")):
            count = len(names.split(", "))
            raise self.fault(f"The line has {len(self.tokens)} values, and needs {count}: {names}.")
        return self.tokens


def read_lines(path: Path, encoding: str | None) -> list[Line]:
    """The lines that are not blank."""
    lines = enumerate(read_text(path, encoding).split("\n"), 1)
    return [Line(path, number, text.strip()) for number, text in lines if text.strip()]
