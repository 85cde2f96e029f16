"""The flags that say how a log is read."""

import argparse
from pathlib import Path

from netexplorer.reading.options import (
    AMOUNT_SIGNS,
    DATE_ORDERS,
    DECIMALS,
    LINKS,
    OVERLAPS,
    SPLITS,
    TIME_UNITS,
)


def add_reading_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group(
        "reading", "COL is a name or a position from 1; guessed if absent."
    ).add_argument
    add("--source", metavar="COL", help="who sent")
    add("--target", metavar="COL", help="who received")
    add("--time", metavar="COL", help="when")
    add("--time-of-day", metavar="COL", help='the clock, if apart from the date; "" for none')
    add("--until", metavar="COL", help="when a contact ends; it is active up to then")
    add("--count", metavar="COL", help='how many messages a row stands for; "" for none')
    add("--decimal", choices=DECIMALS, help="the decimal mark, for numbers such as 1,500")
    add("--min-count", type=float, metavar="N", help="active at N or more in a period")
    add("--period", help="such as 15min, 1h, 1d, 1w, 1mo, a number of steps, or auto (1d)")
    add("--time-unit", choices=TIME_UNITS, help="for times that are plain numbers")
    add("--date-order", choices=DATE_ORDERS, help="for dates such as 01/02/2024")
    add("--timezone", help="whose calendar the periods follow (UTC)")
    add("--start", metavar="DATE", help="the first day to use")
    add("--end", metavar="DATE", help="the last day to use")
    add("--undirected", dest="directed", action="store_false", help="both directions are one pair")
    add("--self-loops", action="store_true", help="keep messages to oneself")
    add("--family-size", type=int, metavar="N", help="n, if the possible pairs were known before")
    add("--split-recipients", choices=SPLITS, help="when a cell holds several recipients (auto)")
    add("--include-cc", action="store_true", help="count the Cc and Bcc columns as recipients")
    add("--max-recipients", type=int, metavar="N", help="leave out messages to more people")
    add("--overlap", choices=OVERLAPS, help="count rows that several files have once, or keep all")
    add("--sheet", help="a workbook's sheet, by name or position")
    add("--table", metavar="NAME", help="the table of a SQLite file, or of --database")
    add("--separator", metavar="S", help="""a text file's separator, such as ";" or tab""")
    add("--encoding", help="a text file's encoding, such as cp1252")
    add("--max-skipped", type=float, metavar="SHARE", help="the most bad rows to put up with (0.1)")

    add = parser.add_argument_group("which rows count, and which way they go").add_argument
    add(
        "--where",
        action="append",
        metavar="COL=VALUE",
        help="keep only such rows, or with != leave them out; repeat it for more",
    )
    add("--direction", metavar="COL", help='says which rows go the other way; "" for none')
    add(
        "--inward",
        metavar="VALUE,...",
        help="its values for rows that go from --target to --source; or positive, or negative",
    )
    add("--owner", metavar="NAME", help="whose log it is, if the rows name only the other party")

    add = parser.add_argument_group("amounts", "Money, minutes, tonnes or the like.").add_argument
    add("--amount", metavar="COL", help="each row's amount; with 0 or none, it is no contact")
    add(
        "--amount-sign",
        choices=AMOUNT_SIGNS,
        metavar="HOW",
        help="for mixed signs: use only the positive or the negative, ignore the sign, or send "
        "some the other way with negative-back or positive-back",
    )
    add("--currency", metavar="EUR", help="for mixed currencies or units: the one to use, or any")
    add("--amount-each", action="store_true", help="each recipient gets a row's whole amount")

    add = parser.add_argument_group(
        "conversations", "For messages without recipients."
    ).add_argument
    add("--link", help=f"who a message reaches: {', '.join(LINKS)}; several, joined by commas")
    add("--turn-gap", metavar="SPAN", help="how soon after another speaker is a turn (10min)")
    add("--message-id", metavar="COL", help="each message's own id")
    add("--reply-to", metavar="COL", help="the id, or the author, of the message replied to")
    add("--conversation", metavar="COL", help="the chat, channel or thread")
    add("--mentions", metavar="COL", help="a text with @names, or a list of people")
    add("--same-chat", action="append", metavar="A=B", help="which chat continues which, if asked")

    add = parser.add_argument_group("one person, one node").add_argument
    add("--aliases", type=Path, metavar="CSV", help="a table of name and person")
    add("--phone-region", metavar="GB", help="merge spellings of this country's phone numbers")
    add("--merge-case", action="store_true", help="merge names that differ only in case")
    add(
        "--exclude",
        action="append",
        metavar="PATTERN",
        help='leave out, as in "noreply*"; repeat it for more',
    )
    add("--group-by", metavar="ATTRIBUTE", help="one node for each mail domain, or attribute value")
    add("--node-table", type=Path, metavar="CSV", help="the nodes' attributes: id, then any others")
