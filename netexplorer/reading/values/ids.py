"""Message ids, spelled so that a reply finds its parent."""

import hashlib
import re

# Mail's brackets, Reddit's marks of a kind, and the .0 of an id that passed through a float.
_WRAPPING = r"^\s*<?(t[13]_)?|(\.0)?>?\s*$"
_LISTED = r"[^\s,;|\[\]{}()\x22\x27\x1f]+"
_NO_ID = ("-", "-1", "null", "NULL", "None", "NA", "nan", "NaN", "\\N")


def message_id(cell: str) -> str:
    return "" if cell in _NO_ID else re.sub(_WRAPPING, "", cell)


def listed_ids(cell: str) -> list[str]:
    return [each for part in re.findall(_LISTED, cell) if (each := message_id(part))]


def listed_ids_sql(cell: str) -> str:
    """One row for each."""
    return f"unnest(regexp_extract_all({cell}, '{_LISTED}'))"


def digest(text: str) -> str:
    """Ids and conversations need only be told apart, and a subject may name a conversation."""
    return text and hashlib.sha256(text.encode(errors="replace")).hexdigest()[:20]


def message_id_sql(cell: str) -> str:
    gaps = ", ".join(f"'{text}'" for text in _NO_ID)
    return (
        f"CASE WHEN {cell} NOT IN ({gaps}) THEN regexp_replace({cell}, '{_WRAPPING}', '', 'g') END"
    )
