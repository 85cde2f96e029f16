"""What the options and a column of ways make of a table's two sides."""

from dataclasses import replace

from netexplorer.errors import NetExplorerError
from netexplorer.reading.columns.direction import (
    owners_first,
    require_one_direction,
    with_turned_rows,
)
from netexplorer.reading.columns.judging import judge
from netexplorer.reading.columns.pairs import Pair
from netexplorer.reading.columns.parties import as_one_owners_log, find_parties, with_its_owner
from netexplorer.reading.columns.profile import MOST_COLUMNS_JUDGED, Profile, profiles
from netexplorer.reading.columns.roles import Reading, Turning
from netexplorer.reading.columns.ways import (
    Way,
    find_request,
    find_way,
    other_side,
    stated_turning,
)
from netexplorer.reading.formats.table import Table
from netexplorer.reading.options import NO_COLUMN, ReadOptions
from netexplorer.reading.vocabulary.values import ZERO, sign_of


class Sides:
    """`stated` gains the owners and the other party where the headers tell them."""

    def __init__(
        self, table: Table, stated: dict[str, Profile], direction: int | None, options: ReadOptions
    ) -> None:
        self.table, self.stated, self._options = table, stated, options
        self._column = None if direction is None else profiles(table)[direction]
        self._amount = stated.get("amount")
        self._are_people_stated = bool(stated.keys() & {"source", "target"})
        self._way = self._find_way()
        parties, free = {}, self.free[:MOST_COLUMNS_JUDGED]
        is_open = not (self._are_people_stated or options.links or "reply_to" in stated)
        if table.owner_column is not None:
            parties = with_its_owner(table, free, stated, bool(self._way))
        elif self._way and is_open:
            parties = find_parties(table, free, self._way)
        self.stated, self._has_parties = stated | parties, bool(parties)

    @property
    def free(self) -> list[Profile]:
        taken = {self._column, *self.stated.values()}
        return [
            c for c in profiles(self.table) if c not in taken and c.at != self.table.owner_column
        ]

    def _find_way(self) -> Way | None:
        options = self._options
        if self._column:
            return Way(self._column, (options.inward,))
        if options.direction == NO_COLUMN or self._is_turned_by_amounts:
            return None
        amounts = [self._amount] if self._amount and options.amount_sign is None else []
        way = find_way([*amounts, *self.free[:MOST_COLUMNS_JUDGED]])
        return replace(way, inwards=(options.inward,)) if way and options.inward else way

    @property
    def _is_turned_by_amounts(self) -> bool:
        return bool(self._amount) and (self._options.amount_sign or "").endswith("-back")

    def judge(self, free: list[Profile], links: tuple[str, ...]) -> Reading:
        try:
            return self._oriented(judge(self.table, free, self.stated, links))
        except NetExplorerError as asked:
            way, is_open = self._way, self._options.directed and not self._are_people_stated
            if is_open and not way and not links and self.table.owner_column is None:
                raise as_one_owners_log(self.table, free[:MOST_COLUMNS_JUDGED]) or asked from None
            if not way or not is_open or self._column or (way.is_faint and not self._has_parties):
                raise
            raise with_turned_rows(self.table, asked, way) from None

    def _oriented(self, reading: Reading) -> Reading:
        """A stated direction is the owner's, who must then be taken as the sender."""
        roles = reading.roles
        if (
            not self._column
            or self._are_people_stated
            or self._has_parties
            or "target" not in roles
        ):
            return reading
        pair = owners_first(Pair(roles["source"], roles["target"]))
        return replace(reading, roles=roles | {"source": pair.source, "target": pair.target})

    def turning(self, reading: Reading, links: tuple[str, ...]) -> Turning | None:
        """As stated, or as is plain in one owner's log. Any other is a question."""
        table, options, way, roles = self.table, self._options, self._way, reading.roles
        has_owner = table.owner_column is not None
        if self._column or options.inward:
            self._require_usable("target" in roles and links in ((), ("recipient",)))
            assert way is not None
            return stated_turning(table, way.column, profiles(table), options.inward)
        if way and has_owner and way.is_sure:
            return way.turning(table, way.inwards[0])
        is_settled = options.direction == NO_COLUMN or self._is_turned_by_amounts
        is_open = options.directed and (has_owner or not self._are_people_stated)
        if "target" in roles and is_open and not is_settled:
            if way and (way.column in roles.values() or (way.is_faint and not self._has_parties)):
                way = None
            pair = Pair(roles["source"], roles["target"])
            require_one_direction(table, pair, roles["time"], self.free[:MOST_COLUMNS_JUDGED], way)
        return None

    def _require_usable(self, names_recipients: bool) -> None:
        without = {"Go on without a direction column": {"direction": None, "inward": None}}
        if not self._way:
            raise NetExplorerError(
                "Name the column whose values say which rows come in.",
                without,
                about=("direction",),
            )
        if not names_recipients:
            raise NetExplorerError(
                "A direction column turns rows that name their recipient, and no replies or "
                "mentions. Name the recipient's column, or the log's owner.",
                without,
                about=("target", "owner"),
            )
        if self._is_turned_by_amounts:
            raise NetExplorerError(
                "Both the direction column and the signs of the amounts would turn rows round. "
                "Choose one.",
                {"Go by the direction column": {"amount_sign": "ignore"}} | without,
            )

    def other_amount(self, turning: Turning | None) -> int | None:
        """With the direction known, debits and credits are one column of amounts."""
        other = other_side(self._amount, profiles(self.table)) if self._amount and turning else None
        return other.at if other else None

    def ignores_signs(self, turning: Turning | None) -> bool:
        """Whether the amounts' signs only repeat the direction. Others may mark refunds."""
        if not (turning and self._amount) or self._options.amount_sign:
            return False
        ways = profiles(self.table)[turning.column]
        if turning.is_by_sign or find_request([ways]):
            return True
        rows = zip(ways.raw, map(sign_of, self._amount.raw), strict=True)
        seen = {(turning.turns(way), sign) for way, sign in rows if sign != ZERO}
        return len(seen) == len({turned for turned, _ in seen}) == len({sign for _, sign in seen})
