"""What the edges carry of the total, and what they leave out. Like `sentences`, plain text."""

from netexplorer.inference.discovery import Discovery

UNCONFIRMED_TITLE = "The largest pairs that were not confirmed"
UNCONFIRMED_NOTE = (
    "These amounts are in the log, but do not confirm the claim. A steady flow is easier to "
    "confirm than a larger one that came all at once."
)


def _is_whole_log(found: Discovery) -> bool:
    return found.answer.window.length == found.activity.n_periods


def in_the_dates(found: Discovery) -> str:
    """Follows an amount of `found.carried`."""
    return "in all" if _is_whole_log(found) else "in these dates"


def pair_amount(found: Discovery, pair: int) -> str:
    """This and the next two are empty for a result that is not about amounts."""
    if not found.carried:
        return ""
    return f"{found.activity.unit.words(found.carried.of_pair[pair])} {in_the_dates(found)}"


def carried_sentence(found: Discovery) -> str:
    carried, words = found.carried, found.activity.unit.words
    if not (carried and len(found.found)):
        return ""
    total = "the total" if _is_whole_log(found) else "the total in these dates"
    part = words(carried.by_edges).removesuffix(f" {found.activity.unit.name}")
    return f"The edges carry {percent(carried.share)} of {total}: {part} of {words(carried.total)}."


def other_question_hint(found: Discovery, with_flags: bool = False) -> str:
    """For whoever has named the amounts, and expects them to decide."""
    if not found.carried or found.settings.chosen_question.weighs_amounts:
        return ""
    how = "use --question amount" if with_flags else "choose “for a large amount” in the sidebar"
    return f"This question asks how often, and not how much. To find the large flows, {how}."


def percent(share: float) -> str:
    """A part never reads as none, or as all."""
    if share in (0, 1):
        return f"{share:.0%}"
    if not 0.0001 <= share <= 0.999:
        return "under 0.01%" if share < 0.5 else "over 99.9%"
    return f"{share:.1%}" if share > 0.99 else f"{100 * share:.2g}%"
