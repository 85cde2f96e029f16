"""One invented history of messages, written as each kind of source would export a part of it."""

import json
import random
import sqlite3
import zipfile
from collections import defaultdict
from contextlib import closing
from datetime import UTC, datetime, timedelta
from email.utils import format_datetime
from itertools import count
from typing import NamedTuple

FIRST_DAY, DAYS = datetime(2024, 1, 13, tzinfo=UTC), 18
IDS = {name: at for at, name in enumerate(["Ada", "Ben", "Cy", "Dan", "Eva"], 1)}
# Ada exports. The club and the choir have the same people, and Dan never answers her.
CHATS = {
    "Ben": ["Ada", "Ben"],
    "Cy": ["Ada", "Cy"],
    "Dan": ["Ada", "Dan"],
    "Club": ["Ada", "Ben", "Cy"],
    "Choir": ["Ada", "Ben", "Cy"],
    "Team": ["Ada", "Ben", "Dan", "Eva"],
}
NUMBERS = {chat: IDS.get(chat, 10**8 + at) for at, chat in enumerate(CHATS)}


class Message(NamedTuple):
    id: int
    time: datetime
    chat: str
    author: str
    other: str
    parent: "Message | None"
    text: str
    paid: float

    @property
    def day(self):
        return (self.time - FIRST_DAY).days

    @property
    def stamp(self):
        return int(self.time.timestamp())


def history(seed):
    """With true repeats, the same words in two chats at once, and a member who joins late."""
    rng, messages, ids, latest = random.Random(seed), [], count(1), {}
    for day in range(DAYS):
        for second in sorted(rng.sample(range(8 * 3_600, 20 * 3_600), 16)):
            time = FIRST_DAY + timedelta(days=day, seconds=second)
            chat = rng.choice([*CHATS])
            present = [name for name in CHATS[chat] if name != "Eva" or day > DAYS // 2]
            author = "Ada" if chat == "Dan" else rng.choice(present)
            other = rng.choice([name for name in present if name != author])
            chats = rng.choice([[chat]] * 8 + [[chat, chat], [chat, "Team"]])
            for chat in chats:
                if {author, other} <= {*CHATS[chat]}:
                    text, paid = f"@{other} ok", rng.randrange(1, 5) * 2.5
                    parent = latest.get(chat) if rng.random() < 0.7 else None
                    latest[chat] = Message(next(ids), time, chat, author, other, parent, text, paid)
                    messages.append(latest[chat])
    return messages


def by_chat(messages):
    chats = defaultdict(list)
    for message in messages:
        chats[message.chat].append(message)
    return chats.items()


def table(header, row):
    return lambda messages: {"log.csv": "\n".join([header, *map(row, messages), ""])}


def android(messages):
    return {
        f"WhatsApp Chat with {chat}.txt": "".join(
            f"{m.time:%d/%m/%Y, %H:%M} - {m.author}: {m.text}\n" for m in own
        )
        for chat, own in by_chat(messages)
    }


def ios(messages):
    notice = "\u200eMessages and calls are end-to-end encrypted. No one else can read them at all."
    return {
        f"{NUMBERS[chat]}/_chat.txt": f"[{own[0].time:%d/%m/%Y, %T}] {chat}: {notice}\n"
        + "".join(f"[{m.time:%d/%m/%Y, %T}] {m.author}: {m.text}\n" for m in own)
        for chat, own in by_chat(messages)
    }


def discord_csv(messages, name="{server} - {chat} [{number}].csv"):
    def named(chat):
        server = "Direct Messages" if chat in IDS else "Town"
        return name.format(server=server, chat=chat, number=NUMBERS[chat])

    return {
        named(chat): "AuthorID,Author,Date,Content,Attachments,Reactions\n"
        + "".join(f"{IDS[m.author]},{m.author},{m.time.isoformat()},{m.text},,\n" for m in own)
        for chat, own in by_chat(messages)
    }


def discord_json(messages):
    def user(name):
        return {"id": str(IDS[name]), "name": name}

    def written(m):
        reply = {"reference": {"messageId": str(m.parent.id)}} if m.parent else {}
        stated = {"id": str(m.id), "timestamp": m.time.isoformat(), "author": user(m.author)}
        return stated | {"mentions": [user(m.other)]} | reply

    def export(chat, own):
        kind = "DirectTextChat" if chat in IDS else "GuildTextChat"
        channel = {"id": str(NUMBERS[chat]), "type": kind, "name": chat}
        return {"guild": {"id": "1"}, "channel": channel, "messages": [*map(written, own)]}

    return {f"{chat}.json": json.dumps(export(chat, own)) for chat, own in by_chat(messages)}


def _telegram_chat(chat, own):
    written = [
        {"id": m.id, "type": "message", "date_unixtime": str(m.stamp), "from": m.author}
        | {"from_id": f"user{IDS[m.author]}", "text": "ok"}
        | ({"reply_to_message_id": m.parent.id} if m.parent else {})
        for m in own
    ]
    kind = "personal_chat" if chat in IDS else "private_supergroup"
    return {"name": chat, "type": kind, "id": NUMBERS[chat], "messages": written}


def telegram_chats(messages):
    return {
        f"{chat}/result.json": json.dumps(_telegram_chat(chat, own))
        for chat, own in by_chat(messages)
    }


def telegram_account(messages):
    owner = {"user_id": IDS["Ada"], "first_name": "Ada"}
    chats = {"list": [_telegram_chat(chat, own) for chat, own in by_chat(messages)]}
    return {"result.json": json.dumps({"personal_information": owner, "chats": chats})}


def _participants(chat, own):
    return [name for name in CHATS[chat] if name != "Eva" or own[-1].day > DAYS // 2]


def messenger(messages):
    def thread(chat, own):
        return {
            "participants": [{"name": name} for name in _participants(chat, own)],
            "messages": [
                {"sender_name": m.author, "timestamp_ms": m.stamp * 1000 + m.id, "content": m.text}
                for m in reversed(own)
            ],
            "title": chat,
            "thread_path": f"inbox/{chat.lower()}{own[0].day}_{NUMBERS[chat]:09}",  # renamed
        }

    return {f"{c}/message_1.json": json.dumps(thread(c, own)) for c, own in by_chat(messages)}


def encrypted_messenger(messages):
    def thread(at, chat, own):
        written = [
            {"senderName": m.author, "timestamp": m.stamp * 1000 + m.id, "text": m.text}
            for m in own
        ]
        people = _participants(chat, own)
        return {"participants": people, "threadName": f"{chat}_{at}", "messages": written}

    chats = enumerate(by_chat(messages))
    return {f"{chat}.json": json.dumps(thread(at, chat, own)) for at, (chat, own) in chats}


def slack(messages):
    def stamp(m):
        return f"{m.stamp}.{m.id:06}"

    def entry(chat):
        members = [f"U{IDS[name]}" for name in CHATS[chat]]
        own = {"id": f"D0{IDS[chat]}"} if chat in IDS else {"id": f"C{NUMBERS[chat]}", "name": chat}
        return own | {"members": members}

    files = defaultdict(list)
    files["users.json"] = [{"id": f"U{at}", "profile": {"real_name": n}} for n, at in IDS.items()]
    for chat in CHATS:
        files["dms.json" if chat in IDS else "channels.json"].append(entry(chat))
    for m in messages:
        folder = entry(m.chat).get("name") or entry(m.chat)["id"]
        written = {"type": "message", "user": f"U{IDS[m.author]}", "ts": stamp(m), "text": "ok"}
        thread = {"thread_ts": stamp(m.parent)} if m.parent else {}
        files[f"{folder}/{m.time:%F}.json"].append(written | thread)
    return {name: json.dumps(content) for name, content in files.items()}


def _mail(m):
    reply = f"In-Reply-To: <{m.parent.id}@x.org>\n" if m.parent else ""
    return (
        f"From: {m.author}@x.org\nTo: {m.other}@x.org\nDate: {format_datetime(m.time)}\n"
        f"Message-ID: <{m.id}@x.org>\n{reply}Subject: plan\n\nnumber {m.id}\n"
    )


def mbox(messages):
    return {"all.mbox": "".join(f"From - Fri Mar 15 09:00:00 2024\n{_mail(m)}\n" for m in messages)}


def _number(name):
    return f"+4477009001{IDS[name]:02}"


def phone_backup(messages):
    rows = (
        f'<sms address="{_number(m.chat)}" date="{m.stamp}000" type="{1 + (m.author == "Ada")}" '
        f'body="{m.text}" contact_name="{m.chat}"/>'
        for m in messages
        if m.chat in IDS
    )
    return {"sms.xml": f"<smses>{''.join(rows)}</smses>"}


def _database(tables):
    """Each table is given as its columns and its rows."""
    with closing(sqlite3.connect(":memory:")) as connection:
        for name, (columns, rows) in tables.items():
            connection.execute(f"CREATE TABLE {name} ({columns})")
            slots = ",".join("?" for _ in columns.split(","))
            connection.executemany(f"INSERT INTO {name} VALUES ({slots})", rows)
        connection.commit()
        return connection.serialize()


def android_databases(messages):
    direct = [
        (_number(m.chat), m.stamp * 1_000, 1 + (m.author == "Ada"), m)
        for m in messages
        if m.chat in IDS
    ]
    texts = [(*row, m.text) for *row, m in direct]
    calls = [(*row, int(m.paid)) for *row, m in direct if m.parent]
    groups = [m for m in messages if m.chat not in IDS]
    pictures = [(m.id, m.stamp, 1 + (m.author == "Ada")) for m in groups]
    addresses = [
        (m.id, _number(name), 137 if name == m.author else 151)
        for m in groups
        for name in CHATS[m.chat]
    ]
    tables = {
        "sms": ("address, date, type, body", texts),
        "pdu": ("_id, date, msg_box", pictures),
        "addr": ("msg_id, address, type", addresses),
    }
    return {
        "mmssms.db": _database(tables),
        "calllog.db": _database({"calls": ("number, date, type, duration", calls)}),
    }


def iphone_databases(messages):
    since_2001 = {m.id: m.stamp - 978_307_200 for m in messages}
    members = [(NUMBERS[chat], IDS[name]) for chat in CHATS for name in CHATS[chat][1:]]
    texts = [
        (m.id, m.text, 0 if is_own else IDS[m.author], since_2001[m.id] * 10**9, is_own)
        for m in messages
        for is_own in [m.author == "Ada"]
    ]
    calls = [
        (_number(m.chat), since_2001[m.id], m.author == "Ada") for m in messages if m.chat in IDS
    ]
    tables = {
        "handle": ("ROWID INTEGER PRIMARY KEY, id", [(at, _number(n)) for n, at in IDS.items()]),
        "chat_handle_join": ("chat_id, handle_id", members),
        "chat_message_join": ("chat_id, message_id", [(NUMBERS[m.chat], m.id) for m in messages]),
        "message": ("ROWID INTEGER PRIMARY KEY, text, handle_id, date, is_from_me", texts),
    }
    return {
        "sms.db": _database(tables),
        "CallHistory.storedata": _database(
            {"ZCALLRECORD": ("ZADDRESS, ZDATE, ZORIGINATED", calls)}
        ),
    }


def x_messages(messages):
    def event(m):
        sent = {"id": str(m.id), "senderId": str(IDS[m.author]), "createdAt": m.time.isoformat()}
        return {"messageCreate": sent}

    chats = [
        {
            "conversationId": f"1-{IDS[chat]}" if chat in IDS else str(NUMBERS[chat]),
            "messages": [*map(event, reversed(own))],
        }
        for chat, own in by_chat(messages)
    ]
    items = json.dumps([{"dmConversation": chat} for chat in chats])
    return {"data/direct-messages.js": f"window.YTD.direct_messages.part0 = {items}"}


def tweets(messages):
    def tweet(m):
        own = {"id": m.id, "created_at": m.time.isoformat(), "in_reply_to_screen_name": m.other}
        user = {"id": IDS[m.author], "screen_name": m.author}
        return json.dumps(own | {"in_reply_to_user_id": IDS[m.other], "user": user})

    return {"tweets.jsonl": "\n".join(map(tweet, messages))}


def reply_trees(messages):
    def post(m, replies):
        return {"id": m.id, "author": m.author, "time": m.stamp, "replies": replies}

    threads = [post(m.parent, [post(m, [])]) for m in messages if m.parent]
    return {"threads.json": json.dumps(threads)}


def stack_exchange(messages):
    rows = (
        f'<row Id="{m.id}" PostTypeId="{1 + bool(m.parent)}" ParentId="{_parent_id(m)}" '
        f'CreationDate="{m.time:%FT%T}.000" OwnerUserId="{IDS[m.author]}"/>'
        for m in messages
    )
    return {"Posts.xml": f"<posts>{''.join(rows)}</posts>"}


def _parent_id(m):
    return m.parent.id if m.parent else ""


TABLES = {
    "seconds": table("from,to,time", lambda m: f"{m.author},{m.other},{m.time:%F %T}"),
    "days": table("from,to,date", lambda m: f"{m.author},{m.other},{m.time:%F}"),
    "steps": table("from,to,step", lambda m: f"{m.author},{m.other},{m.day}"),
    "payments": table("from,to,date,paid", lambda m: f"{m.author},{m.other},{m.time:%F},€{m.paid}"),
    "comments": table(
        "id,parent_id,author,time", lambda m: f"{m.id},{_parent_id(m)},{m.author},{m.time:%F}"
    ),
    "channels": table("channel,author,time", lambda m: f"{m.chat},{m.author},{m.time:%F %H:%M}"),
    "mail to groups": table(
        "from,to,time",
        lambda m: "\n".join(
            f"{m.author},{to},{m.time:%F %T}" for to in CHATS[m.chat] if to != m.author
        ),
    ),
    "konect": table("% asym positive", lambda m: f"{IDS[m.author]} {IDS[m.other]} 1 {m.stamp}"),
    "mail column": table("file,message", lambda m: f'{m.id},"{_mail(m)}"'),
    "message trace": table(
        "Received,SenderAddress,RecipientAddress,Status,MessageTraceId",
        lambda m: f"{m.time:%F %T},{m.author}@x.org,{m.other}@x.org,Delivered,t{m.id}",
    ),
}
EXPORTS = TABLES | {
    "WhatsApp on Android": android,
    "WhatsApp on iOS": ios,
    "Discord CSV": discord_csv,
    "Discord CSV, renamed": lambda messages: discord_csv(messages, "{chat}.csv"),
    "Discord JSON": discord_json,
    "Telegram chats": telegram_chats,
    "Telegram account": telegram_account,
    "Messenger": messenger,
    "Messenger, encrypted": encrypted_messenger,
    "Slack": slack,
    "X": x_messages,
    "mbox": mbox,
    "phone backup": phone_backup,
    "databases of Android": android_databases,
    "databases of an iPhone": iphone_databases,
    "tweets": tweets,
    "reply trees": reply_trees,
    "dump of posts": stack_exchange,
}


def exported(kind, messages, folder, as_zip=False):
    """Returns the folder, or the zip beside it."""
    files = EXPORTS[kind](messages)
    if as_zip:
        with zipfile.ZipFile(packed := folder.with_suffix(".zip"), "w") as archive:
            for name, content in files.items():
                archive.writestr(name, content)
        return packed
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return folder
