"""A result as a notebook shows it. It has no script, so it also shows in an untrusted notebook."""

from base64 import b64encode
from html import escape

from netexplorer.amounts import figure
from netexplorer.export.figure import svg_element
from netexplorer.export.publication import Publication
from netexplorer.export.xmltext import as_document
from netexplorer.inference.changes.result import Changes
from netexplorer.inference.discovery import Discovery
from netexplorer.views.words import changes as words
from netexplorer.views.words import sentences
from netexplorer.views.words.amounts import UNCONFIRMED_TITLE

_ROWS, _UNCONFIRMED = 5, 3
_COLUMNS = ["source", "target", "messages", "active_periods", "first_seen", "last_seen"]


def as_html(found: Discovery) -> str:
    parts = [
        _paragraph(sentences.summary(found)),
        *map(_paragraph, found.answer.notices),
        _paragraph(found.settings.chosen_procedure.warning),
    ]
    if len(found.found):
        published = Publication(found)
        parts += [_picture(published), *map(_paragraph, published.screen.remarks), _rows(found)]
    else:
        parts += map(_paragraph, sentences.why_empty(found))
    if largest := list(sentences.unconfirmed_lines(found).values())[:_UNCONFIRMED]:
        parts += map(_paragraph, [f"{UNCONFIRMED_TITLE}, from .unconfirmed:", *largest])
    return _as_block(parts)


def changes_as_html(changes: Changes) -> str:
    table = changes.edges.head(_ROWS).to_html(index=False, border=0, float_format="{:.3g}".format)
    said = words.trend_note(changes), words.headline(changes), words.limits(changes)
    return _as_block([*map(_paragraph, said), table if len(changes.edges) else ""])


def _as_block(parts: list[str]) -> str:
    # The classes keep MathJax from taking the $ of two names for a formula.
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


def _paragraph(text: str | None) -> str:
    return f"<p>{escape(text)}</p>" if text else ""


def _picture(published: Publication) -> str:
    """As an image, so that the ids of several pictures in one notebook do not clash."""
    svg = b64encode(as_document(svg_element(published, has_caption=False))).decode()
    return f'<img alt="The discovered network" width="720" src="data:image/svg+xml;base64,{svg}">'


def _rows(found: Discovery) -> str:
    own = (column.name for column in found.settings.chosen_question.columns)
    amount = ["amount"] if found.activity.has_amounts else []
    measures = "strength" if found.exploration else "adjusted_p", *amount, *own
    rows = found.rows(found.found[:_ROWS])[[*_COLUMNS, *measures]]
    more = f"The first {_ROWS} of {len(found.found):,} rows of .edges"
    table = rows.to_html(index=False, border=0, float_format=figure, na_rep="")
    return str(table) + _paragraph(more if len(found.found) > _ROWS else None)
