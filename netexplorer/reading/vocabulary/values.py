"""What a cell says of its row: which way it goes, and whether it counts."""

import re
import unicodedata

from netexplorer.reading.vocabulary import has_word

POSITIVE, NEGATIVE, ZERO = "positive", "negative", "zero"
# For Python and for DuckDB alike. The dash in 12,- is no minus.
NONZERO_PATTERN = "[1-9１-９]"
NEGATIVE_PATTERN = r"^[^0-9０-９]*[-－−–—‒‐‑△▲(]|[0-9]\s*([-−]|[Dd][Rr]\.?)\s*$"


def folded(cell: str) -> str:
    """As values are compared: without regard to case, width, spaces around or a full stop."""
    plain = unicodedata.normalize("NFKC", cell).strip().casefold()
    return plain.removesuffix(".") or plain


def sign_of(cell: str) -> str:
    if not re.search(NONZERO_PATTERN, cell):
        return ZERO
    return NEGATIVE if re.search(NEGATIVE_PATTERN, cell) else POSITIVE


def is_inward(value: str) -> bool | None:
    """Whether a word such as Incoming or Debit means toward the owner. None if it tells no way."""
    if has_word(value, "ways.neither"):
        return None
    inward, outward = has_word(value, "ways.inward"), has_word(value, "ways.outward")
    if inward != outward:
        return inward
    return True if not inward and has_word(value, "ways.unanswered") else None


def names_nobody(kind: str) -> bool:
    """Whether rows of this kind, such as withdrawals, have no other party."""
    return has_word(kind, "rows.without_a_party")


def did_not_happen(status: str) -> bool:
    return has_word(status, "rows.failures")
