"""Android's messages and calls, as SMS Backup & Restore and apps like it save them in XML."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from netexplorer.reading.files.file import File
from netexplorer.reading.formats import xmlstream
from netexplorer.reading.formats.table import Table
from netexplorer.reading.formats.text import Text, open_text
from netexplorer.reading.options import ReadOptions
from netexplorer.reading.sources.phone_log import (
    NO_MESSAGE,
    Entry,
    android_call,
    android_message,
    android_time,
    is_mms_report,
    mms_parties,
    phone_table,
)

_ROOTS = ("smses", "calls", "allsms", "alllogs")
_RCS_GROUP = "@rcs.google.com"  # the ending of an address that stands for a group, not its people


def read(files: list[File], options: ReadOptions) -> list[Table]:
    texts = {f: open_text(f, options.encoding) for f in files if xmlstream.root_name(f) in _ROOTS}
    if not texts:
        return []
    return [phone_table([*texts], "an Android backup", lambda f: _entries(texts[f]), options)]


def _entries(text: Text) -> Iterator[Entry]:
    for line, element in xmlstream.records(text):
        get = element.attrib.get
        # Super Backup writes both a readable time and the number.
        time = android_time(max(get("date", ""), get("time", ""), key=str.isdigit))
        contact = get("contact_name") or get("name", "")
        if element.tag == "sms":
            outcome, others = (
                android_message(get("type", "")),
                re.split("[~;,]", get("address", "")),
            )
            yield Entry(line, time, "SMS", outcome, others, contact=contact, text=get("body", ""))
        elif element.tag == "mms":
            yield _mms(line, time, element)
        elif element.tag in ("call", "log"):
            outcome, seconds = android_call(get("type", "")), get("duration") or get("dur", "")
            yield Entry(line, time, "call", outcome, [get("number", "")], "", contact, seconds)


def _mms(line: int, time: str, mms: Element) -> Entry:
    addresses = ((each.get("address", ""), each.get("type", "")) for each in mms.iter("addr"))
    sender, recipients, addressed = mms_parties(addresses)
    words = (part.get("text", "") for part in mms.iter("part") if part.get("ct") == "text/plain")
    is_report = is_mms_report(mms.get("m_type", ""))
    outcome = NO_MESSAGE if is_report else android_message(mms.get("msg_box", ""))
    # This list is of the others alone, while the recipients of one that came in include the owner.
    thread = [each for each in mms.get("address", "").split("~") if each not in ("", "null")]
    contact = mms.get("contact_name", "")
    if len(thread) == 1 and thread[0].endswith(_RCS_GROUP):
        thread, contact = [], ""
    return Entry(
        line,
        time,
        "MMS",
        outcome,
        thread or recipients,
        sender,
        contact,
        "",
        " ".join(words),
        addressed,
    )
