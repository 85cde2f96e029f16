"""Putting the screened rows into a tally: each message and amount, in each period that it has."""

from netexplorer.activity import Activity
from netexplorer.amounts import MESSAGES
from netexplorer.arrays import Floats
from netexplorer.calendar import Calendar
from netexplorer.reading.grouping.messages import Screened, Screener
from netexplorer.reading.grouping.periods import period_index
from netexplorer.reading.grouping.spans import Spans
from netexplorer.reading.grouping.tally import Tally
from netexplorer.reading.options import ReadOptions
from netexplorer.reading.report import Notice
from netexplorer.words import counted


class Filler:
    def __init__(
        self, screener: Screener, calendar: Calendar, spans: Spans, tally: Tally, asked: ReadOptions
    ) -> None:
        self._screener, self._calendar, self._spans, self._tally = screener, calendar, spans, tally
        self._is_shared = not asked.amount_each
        self._rows_to_several = 0
        self._has_lasting = False

    def add(self, rows: Screened, weights: Floats) -> None:
        """`weights` says how many rows of the log each used row stands for."""
        tally, first = self._tally, period_index(self._calendar, rows.start.tick)
        counts = rows.count[rows.used] if len(rows.count) else weights
        amounts = self._shares(rows, weights)
        for source, target, row in self._screener.messages(rows):
            tally.add(source, target, first[row], counts[row])
            if amounts is not None:
                tally.add_amounts(source, target, first[row], amounts[row])
            if not rows.end:
                continue
            last = period_index(self._calendar, rows.end.tick[row])
            for contact, period in self._spans.later_periods(first[row], last):
                cells = source[contact], target[contact], period
                tally.prolong(*cells, counts[row][contact])
                if amounts is not None:
                    tally.add_amounts(*cells, amounts[row][contact])

    def _shares(self, rows: Screened, weights: Floats) -> Floats | None:
        """Of each used row's amount, what one recipient gets in one period."""
        if not rows.amounts:
            return None
        shares, recipients = rows.amounts.size[rows.used], self._screener.recipients(rows)
        self._rows_to_several += int(weights[recipients > 1].sum())
        if self._is_shared:
            shares = shares / recipients
        if rows.uncut:
            first, last = (period_index(self._calendar, tick) for tick in rows.uncut)
            self._has_lasting |= bool((last > first).any())
            shares = shares / (last - first + 1)
        return shares

    def activity(self) -> Activity:
        reader = self._screener.amounts
        return self._tally.activity(reader.unit if reader else MESSAGES)

    @property
    def how(self) -> list[str]:
        said = [self._screener.amounts.how] if self._screener.amounts else []
        if self._rows_to_several and not self._is_shared:
            said.append("Each of a row's recipients gets its whole amount.")
        if self._has_lasting:
            said.append("The amount of a contact that lasts is spread evenly over its periods.")
        return said

    @property
    def notices(self) -> list[Notice]:
        notices = [*self._screener.amounts.notices] if self._screener.amounts else []
        if self._rows_to_several and self._is_shared:
            text = (
                f"In {counted(self._rows_to_several, 'row')} with several recipients, the amount "
                "is shared equally among them, so that the total stays that of the log."
            )
            notices.append(Notice(text, {"Give each the whole amount": {"amount_each": True}}))
        return notices
