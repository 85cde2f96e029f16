"""What mail programs and converters really write in a header."""

import pytest
from export_samples import counts, eml, mbox, write_folder
from reading_logs import cells, notices, read, zipped

from netexplorer import read_messages
from netexplorer.reading.formats.mailheader import people, time_of

ONE, OTHER = eml(), eml("ben", "cleo", 16)
BOTH = {"ada>ben": 1, "ben>cleo": 1}
GOOGLE = "From 1520374143@xxx Sun Mar 17 23:30:00 +0000 2024"


@pytest.mark.parametrize(
    ("value", "addresses"),
    [
        ("Lee, Ann; Kim, Bo", ["Lee, Ann", "Kim, Bo"]),
        ("De Vries, Jan Piet; Bo Kim", ["De Vries, Jan Piet", "Bo Kim"]),
        ("Lee, Ann", ["Lee, Ann"]),
        ("Ann Lee, Bo Kim", ["Ann Lee", "Bo Kim"]),
        ('"Ann", "Bo"', ["Ann", "Bo"]),
        ("Ann Lee; b@x.org", ["Ann Lee", "b@x.org"]),
        ("Lee, Ann </o=Club/cn=ann>, b@x.org", ["/O=CLUB/CN=ANN", "b@x.org"]),
        ("<a@x.org> Ann", ["a@x.org"]),
        ("Ann &amp; Bo <a@x.org>, =?utf-8?q?Bo;_Kim?= <b@x.org>", ["a@x.org", "b@x.org"]),
        ('"Mail Delivery System" <MAILER-DAEMON>', ["MAILER-DAEMON"]),
        ("a @ x.org", ["a@x.org"]),
        ("<@relay.org:a@x.org>, <b(work)@x.org(host)>", ["a@x.org", "b@x.org"]),
        ('<"ann"@x.org>, <"ann lee"@x.org>', ["ann@x.org", '"ann lee"@x.org']),
        ('"The team" : a@x.org;', ["a@x.org"]),
        ("undisclosed-recipients", []),
        ("<undisclosed-recipients:;>", []),
        ('"undisclosed-recipients:;"', []),
        ("Undisclosed Recipients <>", []),
        ("<Undisclosed-Recipient:;@x.org>", []),
        ("undisclosed-recipients:;@x.org", []),
        ("destinataires inconnus : ;", []),
    ],
)
def test_who_a_header_names(value, addresses):
    assert [person.address for person in people(value)] == addresses


@pytest.mark.parametrize("form", ["{}", '"{}" <MAILER-DAEMON>', '"{}" <>'])
def test_authors_without_an_address_stay_apart(form):
    names = ["Moss, Ada", "Moss, Dan", "De Vries, Jan Piet"]
    box = mbox(*(eml(From=form.format(name), To="Lee, Ben") for name in names))
    assert counts(read(box)) == {f"{name}>Lee, Ben": 1 for name in names}


@pytest.mark.parametrize(
    ("fields", "pair"),
    [
        ({"X_Original_Sender": "ada@x.org"}, "ada>ben"),
        ({"X_Original_From": "Ada <ada@x.org>"}, "ada>ben"),
        ({"To": "club@x.org", "Reply_To": "Ada <ada@x.org>"}, "ada>club"),
        ({"To": "club@x.org", "Reply_To": "club@x.org"}, "Ada>club"),
        ({}, "club>ben"),
    ],
)
def test_a_list_that_signs_for_its_authors(fields, pair):
    mail = eml(From="\"'Ada' via Club\" <club@x.org>", **fields)
    assert counts(read(mbox(mail))) == {pair: 1}


@pytest.mark.parametrize(
    ("name", "fields"),
    [
        ("3.eml", {"X_Gmail_Labels": "Opened,Drafts"}),
        ("3.eml", {"X_Gmail_Labels": "=?UTF-8?Q?Entw=C3=BCrfe,Ge=C3=B6ffnet?="}),
        ("3.eml", {"X_Mozilla_Draft_Info": "internal/draft; vcard=0"}),
        ("3.eml", {"X_Unsent": "1"}),
        ("cur/3.host:2,DS", {}),
    ],
)
def test_a_draft_reached_nobody(name, fields):
    activity = read(zipped({"1.eml": ONE, "2.eml": OTHER, name: eml(day=17, **fields)}))
    assert (counts(activity), activity.report.skipped) == (BOTH, {"not delivered": 1})


def test_mail_about_drafts_is_mail():
    labelled = eml(X_Gmail_Labels="Inbox,Contracts/Drafts,Draft plans")
    delivered = eml("ben", "cleo", X_Unsent="1", Received="by x.org")
    assert counts(read(mbox(labelled, delivered))) == BOTH


def test_googles_old_chats_among_mail():
    line = eml(target="", Date="", X_Gmail_Labels="Chat")
    addressed = eml("cleo", "ada", Date="", X_Gmail_Labels="Chat,Family")
    activity = read(mbox(ONE, *[line] * 9, addressed, separator=GOOGLE))
    assert activity.report.skipped == {"addressed to nobody in particular": 9}
    assert cells(activity) == {
        ("ada@x.org", "ben@x.org", "2024-03-15"),
        ("cleo@x.org", "ada@x.org", "2024-03-17"),
    }


@pytest.mark.parametrize(
    ("copy", "count"),
    [
        ({"Date": "15 Mar 2024 10:00:00 +0100"}, 1),
        ({"Date": "15 Mar 2024 09:00:02 +0000"}, 1),
        ({"To": "'Ben@x.org'"}, 1),
        ({"Date": "15 Mar 2024 09:10:00 +0000"}, 2),
    ],
)
def test_a_copy_may_be_spelled_anew(copy, count):
    members = {"sent/1.eml": eml(Message_ID="<1@x>"), "in/1.eml": eml(Message_ID="<1@x>", **copy)}
    assert counts(read(zipped(members))) == {"ada>ben": count}


def test_an_attached_mail_with_its_separator_is_no_mail():
    part = f"--b\nContent-Type: message/rfc822\nContent-Disposition: inline\n\n{mbox(eml('dan'))}"
    assert counts(read(mbox(eml(body=f"{part}--b--"), OTHER))) == BOTH


def test_odd_files_of_one_mail_are_not_lost(tmp_path):
    members = {".NET plans.eml": ONE, "2.eml": f">{mbox(OTHER)}", "._2.eml": eml("dan")}
    for activity in (read(zipped(members)), read_messages(write_folder(tmp_path, members))):
        assert counts(activity) == BOTH


def test_apple_mails_attachments_are_no_mail():
    members = {
        "Messages/1.partial.emlx": f"120  \n{ONE}",
        "Messages/2.emlx": f"120  \n{OTHER}",
        "Attachments/1/2/forwarded.eml": eml("dan", "eva"),
        "Attachments/1/2.2/calls.csv": "from,to,date\nx,y,2024-03-15\n",
    }
    activity = read(zipped({f"In.mbox/A1/Data/3/{name}": text for name, text in members.items()}))
    assert counts(activity) == BOTH
    assert "calls.csv" in notices(activity)


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("15 Mar 102 09:00:00 +0000", "2002-03-15T09:00:00+00:00"),
        ("Fri, 15 Mar 2024 09:00:00 GMT -0500", "2024-03-15T09:00:00-05:00"),
    ],
)
def test_odd_dates(written, meant):
    assert time_of(written) == meant


@pytest.mark.parametrize(
    "written",
    [
        "ben(work)@x.org",
        "ben (work) @ x.org",
        "ben@(the firm)x.org (Ben)",
        "Ben <ben @ x.org>",
        "Ben (at home) <ben(a) @ x . org(b)>",
    ],
)
def test_comments_and_spaces_are_no_part_of_an_address(written):
    assert counts(read(eml(To=f"{written}, cy@x.org"))) == {"ada>ben": 1, "ada>cy": 1}


@pytest.mark.parametrize(
    ("written", "node"),
    [
        ("@d@ @end|ng |rom ex@mp|e@org (Ada Moss)", "@d@@ex@mp|e@org"),
        ("@d@m @ending from ex@mple@org (Adam)", "@d@m@ex@mple@org"),
        ("d@@ m@iii@g oii ex@mpie@org (d@@ m@iii@g oii ex@mpie@org)", "d@@@ex@mpie@org"),
    ],
)
def test_a_masked_address_is_a_sender(written, node):
    first = eml(From="ben @end|ng |rom ex@mp|e@org (Ben)", To="", Message_ID="<1@x>")
    archive = mbox(first, eml(From=written, To="", In_Reply_To="<1@x>"))
    assert counts(read(archive)) == {f"{node}>ben@ex@mp|e@org": 1}


@pytest.mark.parametrize(
    ("zone", "hour", "is_told"),
    [
        ("IST", "02", True),
        ("(India Standard Time)", "02", True),
        ("+0100 (IST)", "01", False),
        ("Pacific Daylight Time", "09", False),
        ("MET DST", "00", False),
        ("AM", "02", False),
        ("", "02", False),
    ],
)
def test_an_unknown_zone_is_pointed_out(zone, hour, is_told):
    activity = read(eml(Date=f"Fri, 15 Mar 2024 02:00:00 {zone}"), period="1h")
    assert activity.calendar.label(0) == f"2024-03-15 {hour}:00"
    assert ("time zone of 1 mail is not known" in notices(activity)) == is_told
