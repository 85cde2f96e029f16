"""Which of two headers is the sender's, where they do not simply say from and to."""

from netexplorer.reading.vocabulary import has_word, listed, paired, words_of
from netexplorer.reading.vocabulary.headers import are_twins, direction_of


def is_recipient_first(left: str, right: str) -> bool:
    is_other_side = are_twins(right, left, "ends.sides")
    if is_other_side or _are_mirrored(right, left) or _are_counterparts(right, left):
        return True
    return (_end(left), _end(right)) in (("target", "source"), ("target", None), (None, "source"))


def hints_at_ends(source: str, target: str) -> bool:
    """Whether anything but their order made them the sender and the recipient."""
    is_sided = has_word(source, "parties.owners") or has_word(target, "parties.others")
    is_hinted = is_recipient_first(target, source) or are_twins(source, target)
    return is_sided or is_hinted or all(len("".join(words_of(h))) < 3 for h in (source, target))


def is_told(source: str, target: str) -> bool:
    """Whether the headers settle the direction. A payee beside an account may pay in as well."""
    if (_end(source), _end(target)) == ("source", "target") or _by_verb(source) or _by_verb(target):
        return True
    is_ordered = are_twins(source, target) and not are_twins(source, target, "ends.unordered")
    return is_ordered or _are_mirrored(source, target) or _are_counterparts(source, target)


def are_debit_and_credit(source: str, target: str) -> bool:
    """Unlike "debited", the noun leaves open whose books these are."""
    a, b = (set(words_of(header)) for header in (source, target))
    return any(
        (debit in a and credit in b) or (debit in b and credit in a)
        for debit, credit in paired("ends.books")
    )


def _are_mirrored(source: str, target: str) -> bool:
    one, other = ("".join(words_of(header)) for header in (source, target))
    return any(
        one[:at] + new + one[at + len(old) :] == other
        for old, new in paired("ends.mirrors")
        for at in range(len(one))
        if one.startswith(old, at)
    )


def _are_counterparts(source: str, target: str) -> bool:
    a, b = words_of(source), words_of(target)
    pairs = (*paired("ends.counterparts"), *paired("ends.ordered"))
    return any(x in a and y in b and x not in b and y not in a for x, y in pairs)


def _end(header: str) -> str | None:
    return _by_verb(header) or direction_of(header)


def _by_verb(header: str) -> str | None:
    to_someone = listed("ends.done_to_someone")
    match words_of(header):
        case [*_, "received", "by"] | ["received", "by", *_]:
            return "target"
        case [verb, "by", *_] | [*_, verb, "by"] if verb in to_someone | listed(
            "ends.done_to_a_message"
        ):
            return "source"
        case [verb, *rest] | [_, verb, *rest] if verb in to_someone and not {"from", "by"} & {
            *rest
        }:
            return "target"
    return None
