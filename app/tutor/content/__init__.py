"""Each lesson's gallery entries and pages of “Learn”, in a file that is named after it.

They stand in the order shown. Mathematics goes between backticks.
"""

import tomllib
from collections.abc import Iterable
from functools import cache
from importlib.resources import files
from typing import Any


@cache
def _file(lesson: str) -> dict[str, Any]:
    return tomllib.loads(files(__name__).joinpath(f"{lesson}.toml").read_text(encoding="utf-8"))


def entries(kind: str, lessons: Iterable[str]) -> list[dict[str, Any]]:
    return [entry | {"lesson": lesson} for lesson in lessons for entry in _file(lesson)[kind]]
