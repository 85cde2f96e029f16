"""What the user is asked and told where later data overlap the project, or each other."""

from collections import Counter
from collections.abc import Iterator

from netexplorer.errors import NetExplorerError
from netexplorer.reading.options import ReadOptions
from netexplorer.reading.overlap.account import (
    COUNT_ALL,
    COUNT_ONCE,
    renaming_notices,
    require_known_chats,
    shared_rows,
)
from netexplorer.reading.overlap.copies import Seam
from netexplorer.reading.overlap.stretches import Stretch
from netexplorer.reading.overlap.survey import Survey
from netexplorer.reading.report import Notice
from netexplorer.words import counted


def require_clear_overlap(survey: Survey, options: ReadOptions) -> None:
    require_known_chats(survey, options)
    in_doubt, _ = _by_side(survey.copies.in_doubt)
    if in_doubt and not options.overlap:
        raise NetExplorerError(
            f"{shared_rows(survey, in_doubt)} But they differ in the other rows of that time, so "
            "these may be true repeats, as in a day that was cut in two, or in another log.",
            COUNT_ONCE | COUNT_ALL,
        )


def overlap_notices(survey: Survey, options: ReadOptions, name: str) -> Iterator[Notice]:
    """`name` is that of the later data."""
    copies = survey.copies
    yield from renaming_notices(survey)
    if options.overlap == "keep":
        if twins := copies.found + copies.in_doubt:
            yield Notice(f"{shared_rows(survey, twins)} All of them count.", COUNT_ONCE)
        return
    with_project, among_later = _by_side(copies.found)
    later_rows = sum(len(stretch.times) for stretch in survey.stretches if not stretch.is_saved)
    if copies.found.total() == later_rows > 0 and with_project and not copies.revised:
        yield Notice(f"The project already has every row of {name}. Nothing is added.")
        return
    if with_project:
        yield Notice(
            f"{name} overlaps the project in time. Both have "
            f"{counted(with_project.total(), 'row')} with the same people and time; each counts "
            "once.",
            COUNT_ALL,
        )
    if among_later:
        yield Notice(f"{shared_rows(survey, among_later)} Each counts once.", COUNT_ALL)
    if copies.revised:
        yield Notice(
            f"The two copies of {counted(copies.revised, 'row')} differ in their count or amount. "
            "The later one holds."
        )
    if copies.in_doubt:
        yield Notice(
            f"{shared_rows(survey, copies.in_doubt)} As they differ in the other rows of that "
            "time, all of them count.",
            COUNT_ONCE,
        )
    if inserted := _inserted_rows(survey):
        yield Notice(
            f"{name} overlaps the project in time, and adds {counted(inserted, 'row')} from before "
            "its last message. If the project has those messages under other spellings or times, "
            "they now count twice: remove them from the file."
        )


def _by_side(twins: Counter[Seam]) -> tuple[Counter[Seam], Counter[Seam]]:
    """Those with the project, and those among the later files."""
    with_project = Counter({seam: count for seam, count in twins.items() if seam[0].is_saved})
    return with_project, twins - with_project


def _inserted_rows(survey: Survey) -> int:
    """Later rows without a twin, in a time for which the project has that chat, or any log."""
    saved: dict[object, list[Stretch]] = {}
    for stretch in survey.stretches:
        for sign in survey.kinship(stretch) if stretch.is_saved else ():
            saved.setdefault(sign, []).append(stretch)
    twins = Counter[Stretch]()
    for (_, later), count in survey.copies.found.items():
        twins[later] += count
    inserted = 0
    for stretch in survey.stretches:
        kin = [each for sign in survey.kinship(stretch) for each in saved.get(sign, ())]
        if kin and not stretch.is_saved:
            first, last = min(each.first for each in kin), max(each.last for each in kin)
            inserted += max(stretch.rows_within(first, last - 1) - twins[stretch], 0)
    return inserted
