"""What a result says about itself."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Remark:
    """A warning, an assumption, or a doubt: a value that is a best reading or a replacement.

    ``argument`` names the input that the remark is about, or that overrides the doubtful value.
    ``label`` names a doubtful value in a few words.
    """

    kind: Literal["warning", "assumption", "doubt"]
    text: str
    argument: str | None = None
    label: str = ""
