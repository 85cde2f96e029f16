"""Files in, an Activity and a report out."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import fields
from datetime import date
from os import PathLike
from typing import IO, Any, Never

import pandas as pd

from netexplorer.activity import Activity
from netexplorer.errors import require_one_of
from netexplorer.reading.log import MessageLog
from netexplorer.reading.nodetable import with_tables
from netexplorer.reading.options import Column, ReadOptions
from netexplorer.reading.warehouse import is_ibis_table


def read_messages(
    data: Any,
    period: str = ReadOptions.period,
    *,
    source: Column = None,
    target: Column = None,
    time: Column = None,
    time_of_day: Column = None,
    count: Column = None,
    amount: Column = None,
    amount_sign: str | None = None,
    amount_each: bool = ReadOptions.amount_each,
    currency: str | None = None,
    until: Column = None,
    where: str | Sequence[str] | None = None,
    direction: Column = None,
    inward: str | Sequence[str | int] | int | None = None,
    owner: str | None = None,
    link: str | Sequence[str] | None = None,
    turn_gap: str | None = None,
    max_recipients: int | None = None,
    message_id: Column = None,
    reply_to: Column = None,
    conversation: Column = None,
    mentions: Column = None,
    aliases: Mapping[str, str] | str | PathLike[str] | IO[bytes] | pd.DataFrame | None = None,
    phone_region: str | None = None,
    exclude: str | Sequence[str] | None = None,
    group_by: str | None = None,
    node_table: str | PathLike[str] | IO[bytes] | pd.DataFrame | None = None,
    decimal: str | None = None,
    include_cc: bool = ReadOptions.include_cc,
    min_count: float | None = None,
    directed: bool = ReadOptions.directed,
    self_loops: bool = ReadOptions.self_loops,
    family_size: int | None = None,
    timezone: str = ReadOptions.timezone,
    time_unit: str | None = None,
    date_order: str | None = None,
    start: str | date | int | None = None,
    end: str | date | int | None = None,
    merge_case: bool = ReadOptions.merge_case,
    split_recipients: str = ReadOptions.split_recipients,
    sheet: Column = None,
    table: Column = None,
    encoding: str | None = None,
    separator: str | None = None,
    max_skipped: float = ReadOptions.max_skipped,
    overlap: str | None = None,
    same_chat: str | Sequence[str] | None = None,
    **unknown: Never,
) -> Activity:
    """Read who messaged whom and when.

    Whatever is not given is worked out from the data. Where that is impossible, a NetExplorerError
    names the choice to make.

    Parameters
    ----------
    data : a file or folder, a file object or a DataFrame, or a list of them to read as one log.
        Or an Ibis table, which its database then groups; see docs/warehouse.md.
    period : such as "15min", "1h", "1d", "1w" or "1mo"; for step numbers, a bare number. "auto"
        picks one from the log's span and the resolution of its times.
    source, target, time : columns, by name or by position from 1.
    time_of_day, count : optional columns; "" for none.
    amount : a column of money, minutes, tonnes or the like. A row with 0 or nothing is no contact.
    amount_sign : for mixed signs. "positive" or "negative" uses only those, "ignore" all, and
        "negative-back" or "positive-back" sends those from the recipient to the sender.
    amount_each : True if each of a row's recipients gets its whole amount, and not a share.
    currency : for mixed currencies or units, the one to use, such as "EUR"; "any" adds them all.
    until : a column with the end of each contact, which is then active in every period up to it.
    where : a condition such as "status=delivered" or "status!=failed", or a list of them. A row
        is kept if each column has one of the values that it is to have, and none of the others.
    direction : a column that turns some rows round, such as in/out or a signed amount; "" for none.
    inward : its values for the rows that go from `target` to `source`, or "positive" or "negative".
    owner : the name of the one whose log it is, if the rows name only the other party.
    link : who a message reaches: "recipient", "partner" (in a chat of two), "reply", "mention",
        "turn" (the latest other speaker, if it addresses nobody) or "members", or several.
    turn_gap : how long after another speaker a message still answers them; by default "10min".
    max_recipients : leaves out messages to more people than this, also if spread over rows.
    message_id, reply_to, conversation, mentions : the columns that those links need.
    aliases : a dict from name to person, or a table of the two as a file or a DataFrame.
    phone_region : a country such as "GB", to merge the spellings of each phone number.
    exclude : a name to leave out, in which * stands for anything; or a list of them.
    group_by : "domain" or a node attribute, to make one node of each group.
    node_table : a table of the nodes' attributes, as a file or a DataFrame.
    decimal : "point" or "comma", for counts and amounts such as 1,500.
    include_cc : True to count the Cc and Bcc columns as recipients too.
    min_count : a pair is active in a period if its messages add up to at least this.
    directed : False to count both directions as one pair.
    self_loops : True to keep messages to oneself.
    family_size : n, if the possible pairs were known beforehand; by default all pairs of nodes.
    timezone : whose calendar the periods follow. Times without an offset are taken to be in it.
    time_unit : "s", "ms", "us", "ns", "step", "serial" or "apple" (from 2001), for plain numbers.
    date_order : "dmy", "mdy" or "ymd".
    start, end : the first and the last day to use, or the first and the last number.
    merge_case : True to merge names that differ only in case.
    split_recipients : "auto", "always" or "never".
    sheet, table : a workbook's sheet; a SQLite file's table.
    encoding, separator : those of a text file.
    max_skipped : the share of unreadable rows above which reading stops; by default 0.1.
    overlap : "once" to count a row that several files have once; "keep" to count them all.
        By default all count, with a notice, except in a project's later data.
    same_chat : the answers to questions on whether an exported chat continues another.

    Returns
    -------
    An Activity, for `discover`. Its `report` says how the log was read, and what was skipped.

    Examples
    --------
    >>> import pandas as pd
    >>> from netexplorer import read_messages
    >>> days = ["2024-03-01", "2024-03-01", "2024-03-04"]
    >>> log = pd.DataFrame({"from": ["ann", "bob", "ann"], "to": ["bob", "ann", "cat"], "at": days})
    >>> read_messages(log, directed=False)
    Activity(3 nodes, 2 active pairs of 3, 4 periods)
    """
    given = dict(locals())
    names = [field.name for field in fields(ReadOptions)]
    for name in unknown:  # a NetExplorerError, as for any other bad setting
        require_one_of("An option", name, names)
    options = ReadOptions(**with_tables({name: given[name] for name in names}))
    if is_ibis_table(data):
        from netexplorer.reading.warehouse.log import WarehouseLog

        return WarehouseLog(data).activity(options)
    with MessageLog(data) as log:
        return log.activity(options)
