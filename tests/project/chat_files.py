"""WhatsApp chats in January 2024, with one message from each writer on each day."""

from pathlib import Path

import pytest

from netexplorer import NetExplorerError, read_messages


def chat(title, writers, days, minute=0, name=None):
    path = Path(name or f"WhatsApp Chat with {title}.txt")
    path.parent.mkdir(exist_ok=True)
    lines = (
        f"{day}/01/2024, {9 + at:02}:{minute:02} - {writer}: news of {title}\n"
        for day in days
        for at, writer in enumerate(writers.split())
    )
    path.write_text("".join(lines), encoding="utf-8")
    return str(path)


def messages(data, **options):
    """As {"Ada>Ben": 2}."""
    activity = read_messages(data, **options)
    return {">".join(activity.names_of(at)): count for at, count in enumerate(activity.messages)}


def question(data, **options):
    with pytest.raises(NetExplorerError) as caught:
        read_messages(data, **options)
    return caught.value


def answer(error, words):
    """The options of the one choice that has these words in its label or its preview."""
    previews = getattr(error, "previews", {})
    [label] = (label for label in error.choices if words in f"{label} {previews.get(label)}")
    return error.choices[label]
