"""Showing text that may hold users' words. Streamlit's own calls would read it as Markdown."""

import logging
import re
from collections.abc import Iterator
from contextlib import contextmanager
from html import escape
from typing import Literal

import streamlit as st

from netexplorer.errors import NetExplorerError

Tone = Literal[
    "plain", "lead", "title", "subtitle", "faint", "item", "unsaved", "info", "warning", "error"
]


def say(text: str, tone: Tone = "plain") -> None:
    role = {"error": "alert", "title": "heading", "subtitle": "heading"}.get(tone, "paragraph")
    markup = re.sub(r"\d{4}-\d\d-\d\d", r'<span class="date">\g<0></span>', escape(text))
    st.html(f'<div class="say say-{tone}" role="{role}">{markup}</div>')


def as_label(text: str) -> str:
    """For labels, which are always Markdown: only a code span leaves every character alone."""
    if re.fullmatch(r"(?!.*(--|www\.))[^\W_](?:[^\W_]|[ ,'()/%-]|[.:](?=[ \d]))*", text):
        return text
    fence = "`" * (1 + max(map(len, re.findall("`+", text)), default=0))
    return f"{fence} {' '.join(text.splitlines())} {fence}"


@contextmanager
def explained() -> Iterator[None]:
    """Turns any failure into a message. The session's data are not touched."""
    try:
        yield
    except NetExplorerError as error:
        say(str(error), "error")
    except MemoryError:
        say("There is not enough memory. Use longer periods, or a shorter date range.", "error")
    except Exception:
        logging.getLogger("netexplorer").exception("Unexpected failure")
        say(
            "netexplorer met a fault of its own. Your data and settings are kept: undo the last "
            "change to go on. The details are in the terminal where the app was started.",
            "error",
        )
