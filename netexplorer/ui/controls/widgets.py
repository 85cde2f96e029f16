"""Widgets whose values live in the Workspace, as Streamlit drops its own on a change of page."""

import math
import re
from collections.abc import Callable
from typing import Any

import streamlit as st
from streamlit.typing import UploadedFile

from netexplorer.ui.controls.text import say
from netexplorer.ui.internals import free_uploads

# A field never shows a zero at the end of a decimal by itself, so 1.500 was typed.
_MAY_BE_THOUSANDS = re.compile(r"[1-9]\d{0,2}(,\d{3}|\.\d\d0|([.,]\d{3}){2,})")


def draw_on(page: str | None) -> None:
    """The widgets from here on are this page's, or with None the frame's."""
    st.session_state["drawing_on"] = page


def _has_changed_page(key: str) -> bool:
    """On each page, Streamlit has another widget for the same key, with a value of its own."""
    pages, page = st.session_state.setdefault("drawn_on", {}), st.session_state.get("drawing_on")
    before, pages[key] = pages.get(key, page), page
    return bool(before != page)


def bound(
    widget: Callable[..., Any], label: str, value: Any, /, *, key: str, **options: Any
) -> Any:
    """Show `value` and return what the user made of it, which the caller must keep."""
    returned = st.session_state.setdefault("returned", {})
    # Only a change made by code is pushed to the browser, so that typing is never overwritten.
    is_new = _has_changed_page(key) or key not in st.session_state or key not in returned
    if is_new or returned[key] != value:
        st.session_state[key] = value
    returned[key] = widget(label, key=key, persist_state="session", **options)
    return returned[key]


def renewed(
    widget: Callable[..., Any], label: str, value: Any, /, *, key: str, **options: Any
) -> Any:
    """As `bound`, but a value set by code gets a new widget. The browser may go on reporting the
    old one's, as it does for a closed menu, and that would pass for the user's choice."""
    turns, returned = (st.session_state.setdefault(name, {}) for name in ("turns", "returned"))
    old = f"{key}-{turns.setdefault(key, 0)}"
    if _has_changed_page(old) or returned.get(old, value) != value:
        returned.pop(old, None)
        st.session_state.pop(old, None)
        turns[key] += 1
    return bound(widget, label, value, key=f"{key}-{turns[key]}", **options)


def forget_widgets(*kept: str) -> None:
    """Empties the session's state but for these keys. Menus' widgets and uploaders are renewed."""
    state = st.session_state
    turns = {name: state.get(name, {}) for name in ("turns", "upload_turns")}
    for key in set(state) - set(kept):
        del state[key]
    for name, counts in turns.items():
        state[name] = {key: turn + 1 for key, turn in counts.items()}


def number(label: str, value: float | None, *, key: str, step: float, **options: Any) -> Any:
    """A field without limits of its own, so that our message explains a bad value.

    With a whole `step` it takes whole numbers, and with a `placeholder` it may be left empty. One
    that `may_be_large` does not guess whether 1,500 has a decimal mark or a thousands separator.
    """
    if isinstance(step, float):
        return _fraction(label, value, key, options)
    if "placeholder" in options:
        options["value"] = None
    return renewed(st.number_input, label, value, key=key, step=step, **options)


def _fraction(label: str, value: float | None, key: str, options: dict[str, Any]) -> float | None:
    """A text field, because a browser's number field drops the comma of 0,05 and reads 5."""
    typed = st.session_state.setdefault("typed", {})
    may_be_large = options.pop("may_be_large", False)
    text, meant = typed.get(key, (None, None))
    if text is None or meant != value:
        text = "" if value is None else f"{value:.12g}"
    before, text = text, renewed(st.text_input, label, text, key=key, **options)
    read = _read_fraction(text)
    if may_be_large and _MAY_BE_THOUSANDS.fullmatch(text.strip()):
        whole = re.sub("[.,]", "", text.strip())
        small = "" if read is None else f", or {read:g} if you mean that"
        say(f"{label}: write “{text}” as {whole}{small}. It stays at {value:g}.", "error")
    elif read is None and (text.strip() or "placeholder" not in options):
        kept = "It is left empty" if value is None else f"It stays at {value:g}"
        say(f"{label}: “{text}” is not a number, such as 0.05 or 0,05. {kept}.", "error")
    elif text != before:
        value = read
    typed[key] = text, value
    return value


def _read_fraction(text: str) -> float | None:
    try:
        value = float(text.replace(",", "."))
    except ValueError:
        return None
    return value if math.isfinite(value) else None


def upload_menu(
    title: str, label: str, take: Callable[[list[UploadedFile]], None], *, key: str, **options: Any
) -> None:
    """An uploader in a menu, which is renewed with it: left open, it would cover the outcome."""
    turn = st.session_state.get("upload_turns", {}).get(key, 0)
    with st.popover(title, key=f"menu-{key}-{turn}"):
        uploader(label, take, key=key, **options)


def uploader(
    label: str, take: Callable[[list[UploadedFile]], None], *, key: str, **options: Any
) -> None:
    """Hands the files to `take` once, then frees them: Streamlit holds uploads in memory."""
    turns = st.session_state.setdefault("upload_turns", {})
    chosen = st.file_uploader(label, key=f"{key}-{turns.setdefault(key, 0)}", **options)
    if not chosen:
        return
    files = chosen if isinstance(chosen, list) else [chosen]
    take(files)
    turns[key] += 1
    free_uploads(files)
    st.rerun()
