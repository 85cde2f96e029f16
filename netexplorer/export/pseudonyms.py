"""Hiding names: the same Activity under pseudonyms.

Whatever is worked out from these is free of names, so no view or format has to take care.
"""

import base64
import hmac
import os
import re
import secrets
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np
import pandas as pd

from netexplorer.activity import Activity
from netexplorer.arrays import Texts
from netexplorer.errors import NetExplorerError
from netexplorer.groupings import DOMAIN
from netexplorer.people import People
from netexplorer.reading.report import ReadingReport
from netexplorer.structure.people import cells_of
from netexplorer.words import counted

HIDDEN_LOG = "a log with hidden names"
_UNTITLED = "a hidden attribute"
_LETTERS = 6
# Base 32 without A, E, I, O and U, which could spell a word or a name, and without 1 or 0.
_WITHOUT_VOWELS = str.maketrans("AEIOU", "89   ")
_KEY_HEAD = "netexplorer key for pseudonyms. Keep it private.\n"
# Any other heading might itself be a name.
_PLAIN_HEADINGS = {
    "category", "city", "class", "company", "country", "department", "division", "domain", "gender",
    "grade", "group", "level", "location", "office", "organisation", "organization", "position",
    "region", "role", "site", "status", "team", "title", "type", "unit", "year",
}  # fmt: skip
_NUMBERED = re.compile(r"column \d{1,3}")


def new_key() -> str:
    return secrets.token_hex(32)


@dataclass(frozen=True)
class Pseudonyms:
    """A pseudonym is a keyed hash of its name. Without the key, no guess can be checked."""

    key: str = field(repr=False)

    @classmethod
    def from_file(cls, path: Path) -> "Pseudonyms":
        """A file that is not there yet is made, with a new key that only its owner can read."""
        try:
            if not path.exists():
                descriptor = os.open(path, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600)
                with os.fdopen(descriptor, "wb") as new:
                    new.write(f"{_KEY_HEAD}{new_key()}\n".encode())
            with path.open(encoding="ascii", errors="replace") as file:
                content = file.read(200)
        except OSError as error:
            raise NetExplorerError(
                f"The key {path} cannot be used: {error.strerror}. Check its name and folder."
            ) from None
        if not (match := re.fullmatch(rf"{_KEY_HEAD}([0-9a-f]{{64}})\s*", content)):
            raise NetExplorerError(
                f"{path} is not a key for pseudonyms. Name the key that was made last time, or a "
                "new file such as names.key."
            )
        return cls(match[1])

    def of(self, names: Sequence[str] | Texts, kind: str = "P") -> Texts:
        """For distinct names. Two whose pseudonyms would be the same both get longer ones."""
        codes = [self._code(f"{kind}\0{name}") for name in names]
        uses = Counter(code[:_LETTERS] for code in codes)
        kept = (code[: _LETTERS if uses[code[:_LETTERS]] == 1 else 3 * _LETTERS] for code in codes)
        return np.array([f"{kind}-{code}" for code in kept], dtype=object)

    def _code(self, text: str) -> str:
        digest = hmac.digest(self.key.encode(), text.encode(errors="surrogatepass"), "sha256")
        return base64.b32encode(digest[:30]).decode().translate(_WITHOUT_VOWELS).replace(" ", "")

    def activity(self, real: Activity) -> Activity:
        """Labels and other spellings are dropped. Nodes and pairs are numbered afresh, or their
        order would be that of the real names."""
        names = self.of(real.nodes)
        order = np.argsort(names)
        place = np.argsort(order).astype(real.source.dtype)
        ends = np.stack([place[real.source], place[real.target]])
        source, target = ends if real.directed else np.sort(ends, axis=0)
        pairs = np.lexsort((target, source))
        cells = cells_of(real, pairs)
        titles = {DOMAIN: DOMAIN} | _headings(real.people)
        return Activity(
            nodes=names[order],
            source=source[pairs],
            target=target[pairs],
            indptr=np.append(0, np.cumsum(real.active_periods[pairs])),
            cell_period=real.cell_period[cells],
            messages=real.messages[pairs],
            calendar=real.calendar,
            family_size=real.family_size,
            directed=real.directed,
            report=real.report and self._report(real.report, real.people, names),
            real_order=order,
            cell_amounts=None if real.cell_amounts is None else real.cell_amounts[cells],
            unit=replace(real.unit, column="amount") if real.has_amounts else real.unit,
            inherited_groupings={
                name: replace(each, title=titles.get(name, _UNTITLED), of_node=each.of_node[order])
                for name, each in real.groupings.items()
            },
        )

    def _report(self, report: ReadingReport, real: People, names: Texts) -> ReadingReport:
        """Only its counts are kept: any of its sentences may quote the files."""
        notices = f", with {counted(len(report.notices), 'notice')} to check" * bool(report.notices)
        return ReadingReport(
            how=(f"Names are hidden, and so is the account of the files{notices}.",),
            notices=(),
            rows=report.rows,
            skipped=report.skipped,
            examples=(),
            messages_per_period=report.messages_per_period,
            attributes=self._attributes(real, names),
        )

    def _attributes(self, real: People, names: Texts) -> pd.DataFrame:
        """Who shares a value is kept, and the value is not."""
        attributes, columns = real.attributes.reindex(real.ids, fill_value=""), {}
        for heading, shown in _headings(real).items():
            column = attributes[heading]
            values = column[column != ""].unique()
            hidden = column.map(dict(zip(values, self.of(values, "G"), strict=True))).fillna("")
            columns[shown] = hidden.to_numpy()
        return pd.DataFrame(columns, pd.Index(names, dtype="str"), dtype="str").sort_index()


def _headings(real: People) -> dict[str, str]:
    """What each attribute is called under pseudonyms. A column that sorts nobody into groups, such
    as an address, is left out."""
    shown: dict[str, str] = {}
    for heading, column in real.attributes.reindex(real.ids, fill_value="").items():
        name, filled = str(heading), column[column != ""]
        if 0 < 2 * filled.nunique() <= len(filled):
            is_plain = name.lower() in _PLAIN_HEADINGS or _NUMBERED.fullmatch(name)
            shown[name] = name if is_plain else f"attribute {len(shown) + 1}"
    return shown
