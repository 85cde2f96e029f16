"""Phone backups, posts on X, forum threads and dumps in their real shapes, with invented people."""

import json
from datetime import UTC, datetime

from export_samples import HOUR, START, database

BEN, CLEO, DAN, OWN = (f"+44770090010{at}" for at in range(4))


def element(tag, hour, inside="", **attributes):
    written = "".join(f' {name}="{value}"' for name, value in attributes.items())
    return f'<{tag} date="{(START + hour * HOUR) * 1000}"{written}>{inside}</{tag}>\n'


def sms(hour, address, box, name="(Unknown)", body="ok"):
    return element("sms", hour, address=address, type=box, body=body, contact_name=name)


def mms(hour, thread, box, sender, recipients, media="AAAA", **more):
    parts = f'<part ct="image/png" data="{media}"/><part ct="text/plain" text="look"/>'
    addresses = [(sender, 137), *((each, 151) for each in recipients)]
    listed = "".join(f'<addr address="{each}" type="{kind}"/>' for each, kind in addresses)
    inside = f"<parts>{parts}</parts><addrs>{listed}</addrs>"
    return element("mms", hour, inside, address="~".join(thread), msg_box=box, **more)


def call(hour, number, kind, seconds=0):
    return element("call", hour, number=number, type=kind, duration=seconds)


def backup(*records, root="smses"):
    return (
        "<?xml version='1.0' encoding='UTF-8' standalone='yes' ?>\n<!--Saved by an <app>-->\n"
        f'<?xml-stylesheet type="text/xsl" href="sms.xsl"?>\n<{root}>\n{"".join(records)}</{root}>'
    )


MESSAGES = backup(
    sms(0, BEN, 1, "Ben", "&#55357;&#56832; &amp; &#0;&#55357;!"),
    sms(1, "07700 900100", 2, "Ben"),
    sms(2, CLEO, 3),
    mms(3, [BEN, CLEO], 1, CLEO, [BEN, OWN]),
    mms(4, [BEN, CLEO, OWN], 2, "insert-address-token", [BEN, CLEO, OWN]),
    mms(5, [BEN], 1, BEN, [OWN], m_type=134),
    sms(6, "BANK", 1),
)
CALLS = backup(
    call(0, BEN, 1, 60), call(1, BEN, 2, 30), call(2, DAN, 3), call(3, "-2", 1, 5), root="calls"
)

APPLE_START = START - 978_307_200
IMESSAGE = database(f"""PRAGMA page_size = 512;
    CREATE TABLE handle (ROWID INTEGER PRIMARY KEY, id, service);
    INSERT INTO handle VALUES (1, '{BEN}', 'SMS'), (2, '{BEN}', 'iMessage'), (3, 'cleo@x.org', '');
    CREATE TABLE chat_handle_join (chat_id, handle_id);
    INSERT INTO chat_handle_join VALUES (1, 1), (2, 2), (2, 3);
    CREATE TABLE chat_message_join (chat_id, message_id);
    INSERT INTO chat_message_join VALUES (1, 1), (1, 2), (2, 3), (2, 4), (2, 5), (2, 6), (1, 7);
    CREATE TABLE message (ROWID INTEGER PRIMARY KEY, text, handle_id, date, is_from_me, item_type,
        associated_message_type, error);
    INSERT INTO message VALUES (1, 'old', 1, {APPLE_START}, 0, 0, 0, 0),
        (2, 'no handle', 0, {APPLE_START + HOUR}000000000, 1, 0, 0, 0),
        (3, 'to the group', 0, {APPLE_START + 2 * HOUR}000000000, 1, 0, 0, 0),
        (4, NULL, 3, {APPLE_START + 3 * HOUR}000000000, 0, 0, 0, 0),
        (5, 'Loved it', 2, {APPLE_START + 4 * HOUR}000000000, 0, 0, 2000, 0),
        (6, NULL, 2, {APPLE_START + 5 * HOUR}000000000, 0, 2, 0, 0),
        (7, 'failed', 1, {APPLE_START + 6 * HOUR}000000000, 1, 0, 0, 22);""")
ANDROID = database(f"""PRAGMA page_size = 512;
    CREATE TABLE sms (_id, address, date, type, body);
    INSERT INTO sms VALUES (1, '{BEN}', {START}000, 1, 'hi'), (2, '{BEN}', {START}900, 2, 'hi');
    CREATE TABLE pdu (_id, date, msg_box, m_type);
    INSERT INTO pdu VALUES (1, {START + HOUR}, 1, 132), (2, {START + 2 * HOUR}, 1, 132);
    CREATE TABLE addr (msg_id, address, type);
    INSERT INTO addr VALUES (1, '{CLEO}', 137), (1, '{OWN}', 151),
        (2, '{CLEO}', 137), (2, '{OWN}', 151), (2, '{BEN}', 151);""")

IDS = {"ada": "50", "ben": "51", "cleo": "52"}


def moment(hour):
    return datetime.fromtimestamp(START + hour * HOUR, UTC)


def tweet(number, author, to=None, parent=None, mentions=(), text="ok"):
    named = [{"id_str": IDS[name], "screen_name": name} for name in mentions]
    return {
        "created_at": f"{moment(number):%a %b %d %H:%M:%S +0000 %Y}",
        "id_str": str(number),
        "full_text": text,
        "in_reply_to_status_id_str": parent and str(parent),
        "in_reply_to_user_id_str": IDS.get(to),
        "in_reply_to_screen_name": to,
        "entities": {"user_mentions": named},
    } | ({"user": {"id_str": IDS[author], "screen_name": author}} if author else {})


TWEETS = [
    tweet(1, "ada"),
    tweet(2, "ben", "ada", 1, ["ada", "cleo"]),
    tweet(3, "ada", "cleo", 900),
    tweet(4, "cleo", mentions=["ben", "ada"], text="RT @ben: @ada ok"),
]


def script(name, items):
    return f"window.YTD.{name}.part0 = {json.dumps(items, indent=2)}"


def direct_message(number, sender, recipient=None):
    message = {"id": str(number), "senderId": IDS[sender], "createdAt": moment(number).isoformat()}
    return {"messageCreate": message | ({"recipientId": IDS[recipient]} if recipient else {})}


def x_archive():
    def chats(key, *events):
        return [{"dmConversation": {"conversationId": key, "messages": events}}]

    own = [tweet(1, None, "ben", 900), tweet(2, None, "ada", 1), tweet(3, None)]
    direct = chats("50-51", direct_message(11, "ben", "ada"), direct_message(12, "ada", "ben"))
    joined = {"joinConversation": {"participantsSnapshot": [*IDS.values()]}}
    return {
        "data/account.js": script("account", [{"account": {"accountId": "50", "username": "ada"}}]),
        "data/tweets.js": script("tweets", [{"tweet": each} for each in own]),
        "data/direct-messages.js": script("direct_messages", direct),
        "data/direct-message-headers.js": script("direct_message_headers", direct),
        "data/direct-messages-group.js": script(
            "direct_messages_group", chats("77", direct_message(13, "cleo"), joined)
        ),
        "data/like.js": script("like", [{"like": {"tweetId": "1"}}]),
        "assets/js/main.js": "var a = 1;",
    }


def post(number, author, *replies, **more):
    own = {"id": number, "author": author, "created_at": moment(number).isoformat(), "text": "ok"}
    return own | {"children": replies} | more


THREAD = post(1, "ada", post(2, "ben", post(3, "ada")), post(4, None, post(5, "cleo")))


def dump(root, *rows):
    lines = ("<row " + " ".join(f'{k}="{v}"' for k, v in row.items()) + " />\r\n" for row in rows)
    return f'\ufeff<?xml version="1.0" encoding="utf-8"?>\r\n<{root}>\r\n{"".join(lines)}</{root}>'


LATE = {"CreationDate": "2024-03-15T23:30:05.383"}
STACK_EXCHANGE = {
    "Posts.xml": dump(
        "posts",
        {"Id": 1, "PostTypeId": 1, "OwnerUserId": 7, "Body": "&lt;p&gt;Why?&#xA;", **LATE},
        {"Id": 2, "PostTypeId": 2, "ParentId": 1, "OwnerUserId": 8, "LastEditorUserId": 9, **LATE},
        {"Id": 3, "PostTypeId": 2, "ParentId": 1, "OwnerDisplayName": "user12", **LATE},
        {"Id": 4, "PostTypeId": 2, "ParentId": 1, **LATE},
        {"Id": 5, "PostTypeId": 5, "OwnerUserId": -1, **LATE},
    ),
    "Comments.xml": dump("comments", {"Id": 1, "PostId": 2, "UserId": 7, "Text": "Ta", **LATE}),
    "Users.xml": dump("users", {"Id": 7, "DisplayName": "Ada"}, {"Id": 8, "DisplayName": "Ben"}),
    "Votes.xml": dump("votes", {"Id": 1, "PostId": 2, "VoteTypeId": 2, **LATE}),
}
