"""A column of a table of pairs. The DataFrame, the files and the app's tables are made of these."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from netexplorer.arrays import Ints
from netexplorer.inference.questions.answer import Answer
from netexplorer.inference.questions.levels import NumberStyle

WHOLE = NumberStyle("%,d")
AS_READ = NumberStyle("localized")


def amount_style(usual: float) -> NumberStyle:
    """Where amounts are large, their cents only get in the way."""
    return NumberStyle("%,.0f") if usual >= 100 else AS_READ


@dataclass(frozen=True, kw_only=True)
class Column:
    name: str
    values: Callable[[Answer, Ints], Any]  # one for each of these pairs
    title: str | Callable[[Answer], str] = ""  # without one, only data files have the column
    meaning: str | Callable[[Answer], str] = ""
    style: NumberStyle | Callable[[Answer], NumberStyle] | None = None  # None for text
    cell_format: str = "General"  # in a workbook
    is_date: bool = False
    is_power_of_ten: bool = False
    is_main: bool = False  # a narrow table has it too
    exists: Callable[[Answer], bool] = lambda answer: True
    # Released columns stay in data files also where they are empty, but no reader is shown them.
    is_telling: Callable[[Answer], bool] = lambda answer: True

    def title_for(self, answer: Answer) -> str:
        return self.title(answer) if callable(self.title) else self.title

    def meaning_for(self, answer: Answer) -> str:
        return self.meaning(answer) if callable(self.meaning) else self.meaning

    def style_for(self, answer: Answer) -> NumberStyle | None:
        return self.style(answer) if callable(self.style) else self.style
