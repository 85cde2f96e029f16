"""Which of two columns of people is the sender, where their headers do not simply say."""

from netexplorer.reading.vocabulary import listed, paired, words_of
from netexplorer.reading.vocabulary.headers import direction_of


def is_recipient_first(left: str, right: str) -> bool:
    one, other = ("".join(words_of(header)) for header in (left, right))
    for sender, recipient in paired("ends.mirrors"):
        if _is_mirrored(other, one, sender, recipient):
            return True
    return (end_of(left), end_of(right)) in (
        ("target", "source"),
        ("target", None),
        (None, "source"),
    )


def _is_mirrored(source: str, target: str, old: str, new: str) -> bool:
    places = (at for at in range(len(source)) if source.startswith(old, at))
    return any(source[:at] + new + source[at + len(old) :] == target for at in places)


def end_of(header: str) -> str | None:
    match words_of(header):
        case ["received", "by", *_]:
            return "target"
        case [verb, "by", *_] if verb in listed("ends.done_to_someone") | listed(
            "ends.done_to_a_message"
        ):
            return "source"
        case [verb, *rest] if verb in listed("ends.done_to_someone") and "from" not in rest:
            return "target"
    return direction_of(header)
