"""Logs that are kept from one side: a column turns some rows round, and the owner may be unnamed.

The headers are those of real exports; the people are invented.
"""

import random
from collections import Counter
from datetime import datetime, timedelta

import pytest
from reading_logs import cells, expected, notices, pairs, read, refusal, table, upload

from netexplorer import read_messages

OWNERS = ["Ashford", "Brookvale", "Cliffton"]
OTHERS = [f"{first} {last}" for first in ("Ada", "Ben", "Cleo") for last in ("Moss", "Oak", "Fern")]


def dealings(owners, others, size=60):
    """The owner, the other party, whether it comes in, the time and the amount."""
    rng, start = random.Random(3), datetime(2024, 3, 13, 6)
    return [
        (
            rng.choice(owners),
            rng.choice(others),
            rng.random() < 0.4,
            start + timedelta(hours=17 * at),
            rng.randrange(100, 9_000) / 100,
        )
        for at in range(size)
    ]


def truth(log):
    return [(*((b, a) if is_in else (a, b)), t) for a, b, is_in, t, _ in log]


def written(header, line, log):
    """`line` may hold {way}, which is `ways` as (outward, inward) chooses."""
    lines = [
        line.format(a=a, b=b, t=t, n=n, at=at, way=_Way(is_in), signed=n if is_in else -n,
                    credit=n if is_in else "", debit="" if is_in else n, any=at * 7 % 11)
        for at, (a, b, is_in, t, n) in enumerate(log, 1)
    ]  # fmt: skip
    return "\n".join([header, *lines, ""])


class _Way(int):
    def __format__(self, words):
        return words.split("|")[self]


def first_answer(content, **options):
    question = refusal(content, **options)
    assert 0 < len(question.choices) <= 3
    return read(content, **options | next(iter(question.choices.values())))


CLUBS = dealings(OWNERS, OTHERS)
PHONES = dealings(["9714400001", "9714400002"], [f"98120000{at:02}" for at in range(14)])
CROWD = dealings([f"0770090{at:04}" for at in range(40)], [f"0770091{at:04}" for at in range(40)])
ACCOUNT = dealings(["DE02100100100006820101"], OTHERS)
MINE = dealings(["me"], OTHERS)
MY_PHONE = dealings(["me"], [f"+4477009001{at:02}" for at in range(9)])

BOTH_NAMED = {
    "transfers": (
        "club_name,player_name,age,position,club_involved_name,fee,transfer_movement,date",
        "{a},Player {at},2{any},Winger,{b},?,{way:out|in},{t}",
        CLUBS,
    ),
    "trade": (
        "Date,Trade Flow Code,Trade Flow,Reporter,Partner,Commodity,Qty,Trade Value (US$)",
        "{t},{way:2|1},{way:Re-Export|Import},{a},{b},Gravel,{at}0,{n}",
        CLUBS,
    ),
    "trade in codes": (
        "date,reporterISO,flowCode,partnerISO,cmdCode,primaryValue",
        "{t},{a},{way:X|M},{b},TOTAL,{n}",
        CLUBS,
    ),
    "watched phone": (
        "Target No,Call Type,TOC,B Party No,LRN No,Date,Time,Dur(s),SMSC No,Service Type,IMEI",
        "{a},{way:SMO|SMT},Post,{b},3{any},{t:%d/%m/%Y},{t:%H:%M:%S},{at},919892341012,SMS,8665{a}",
        PHONES,
    ),
    "many owners": ("A Party,B Party,Date,Call Type", "{a},{b},{t},{way:OUT|IN}", CROWD),
    "other party first": ("contact,subscriber,time,direction", "{b},{a},{t},{way:MO|MT}", PHONES),
    "unknown headers": ("kin,wer,wann,wie", "{b},{a},{t},{way:ausgehend|eingehend}", PHONES),
    "russian": ("абонент,собеседник,дата,тип", "{a},{b},{t},{way:Исходящий|Входящий}", PHONES),
    "chinese": ("本方号码,对方号码,时间,呼叫类型", "{a},{b},{t},{way:主叫|被叫}", PHONES),
    "yes or no": ("user,peer,date,is_outgoing", "{a},{b},{t},{way:True|False}", CLUBS),
    "sparkasse": (
        "Auftragskonto;Buchungstag;Valutadatum;Buchungstext;Verwendungszweck;"
        "Beguenstigter/Zahlungspflichtiger;Kontonummer/IBAN;Betrag;Waehrung;Info",
        "{a};{t:%d.%m.%y};{t:%d.%m.%y};UEBERWEISUNG;Rechnung {at};{b};DE{any};{signed};EUR;gebucht",
        ACCOUNT,
    ),
    "ing": (
        "Datum;Naam / Omschrijving;Rekening;Tegenrekening;Code;Af Bij;Bedrag (EUR);Mutatiesoort",
        "{t:%Y%m%d};{b};{a};;GT;{way:Af|Bij};{n};Online bankieren",
        ACCOUNT,
    ),
    "two columns and an account": (
        "Transaction Date,Account Number,Transaction Description,Debit Amount,Credit Amount",
        "{t:%d/%m/%Y},{a},{b},{debit},{credit}",
        ACCOUNT,
    ),
    "columns in doubt": (
        "trans_id;account_id;date;type;operation;account",
        "{at};{a};{t};{way:withdrawal|credit};remittance;{b}",
        dealings([*"12345"], [f"7{at}031" for at in range(14)]),
    ),
    "opposites": ("line,number,type,date", "{a},{b},{way:Placed|Received},{t}", PHONES),
    "italian": ("utenza,altro,tipo,data", "{a},{b},{way:In uscita|In entrata},{t}", PHONES),
    "turkish": ("abone,numara,tip,date", "{a},{b},{way:Aradı|Arandı},{t}", PHONES),
    "vietnamese": ("thuê bao,số,loại,date", "{a},{b},{way:Gọi đi|Gọi đến},{t}", PHONES),
    "numbered calls": ("subscriber,other_party,call_type,date", "{a},{b},{way:2|1},{t}", PHONES),
    "buying": ("trader,counterparty,side,date", "{a},{b},{way:SELL|BUY},{t}", PHONES),
    "a value and a balance": (
        "Date,Description,Value,Balance,Account Number",
        "{t},{b},{signed},1{at}.50,{a}",
        ACCOUNT,
    ),
    "letters": ("account,counterparty,date,D/C,amount", "{a},{b},{t},{way:D|C},{n}", CLUBS),
    "an account and its payees": ("Account,Date,Payee,Amount", "{a},{t},{b},{signed}", ACCOUNT),
    "requests": (
        ",ID,Datetime,Type,Status,Note,From,To,Amount (total),Destination",
        ",40{at},{t},{way:Payment|Charge},Complete,pizza,{a},{b},- ${n},",
        CLUBS,
    ),
}
ONE_OWNER = {
    "sign": ("Date,Description,Amount,Balance", "{t},{b},{signed},1{at}.50", MINE),
    "two columns": (
        "Date,Narration,Withdrawal Amt.,Deposit Amt.",
        "{t},{b},{debit},{credit}",
        MINE,
    ),
    "budget": (
        "Date,Payee,Category,Memo,Outflow,Inflow",
        "{t},{b},C{any},,${debit}0,${credit}0",
        MINE,
    ),
    "german": (
        "Datum,Empfänger,Verwendungszweck,Soll,Haben",
        "{t},{b},Nr {at},{debit},{credit}",
        MINE,
    ),
    "exponents": ("Date,Payee,Amount", "{t},{b},{signed:.3E}", MINE),
    "suffix": ("Transaction Date,Particulars,Amount", "{t},{b},{n}{way: Dr| Cr}", MINE),
    "wallet": (
        "Date,Time,TimeZone,Name,Type,Status,Currency,Gross,Fee,Net",
        "{t:%m/%d/%Y},{t:%H:%M:%S},UTC,{b},General Payment,Completed,USD,{signed},0.00,{signed}",
        MINE,
    ),
    "chinese": (
        "交易时间,交易类型,交易对方,商品,收/支,金额(元),支付方式,当前状态,交易单号",
        "{t},转账,{b},/,{way:支出|收入},¥{n},零钱,支付成功,42000{at}",
        MINE,
    ),
    "calls": (
        "Name,Number,Type,Date,Duration",
        "Pal {b},{b},{way:Outgoing|Missed},{t},{at}",
        MY_PHONE,
    ),
    "android": ("_id,address,date,type,body", "{at},{b},{t},{way:2|1},see you at {any}", MY_PHONE),
    "a thread for each party": (
        "thread_id,address,date,type,body",
        "T{b},{b},{t},{way:2|1},see you at {any}",
        MY_PHONE,
    ),
    "paid in and withdrawn": (
        "Completion Time,Details,Paid In,Withdrawn",
        "{t},{b},{credit},{debit}",
        MINE,
    ),
    "sender only when it comes in": (
        "Chat Session,Message Date,Type,Sender Name,Text",
        "{b},{t},{way:Outgoing|Incoming},{way:|Pal},see you at the meeting then",
        MINE,
    ),
    "imessage": ("text,handle,is_from_me,date", "see you at {any},{b},{way:1|0},{t}", MY_PHONE),
}


@pytest.mark.sweep
@pytest.mark.parametrize("kind", BOTH_NAMED)
def test_the_first_answer_turns_the_rows_that_come_in(kind):
    activity = first_answer(written(*BOTH_NAMED[kind]))
    assert cells(activity) == expected(truth(BOTH_NAMED[kind][2]))
    assert "not used" not in notices(activity)


@pytest.mark.sweep
@pytest.mark.parametrize("kind", ONE_OWNER)
def test_the_first_answer_makes_an_unnamed_owner_one_node(kind):
    assert cells(first_answer(written(*ONE_OWNER[kind]))) == expected(truth(ONE_OWNER[kind][2]))


@pytest.mark.parametrize("kind", ["sign", "two columns", "calls"])
def test_the_owners_name_is_enough(kind):
    log = [("O'Neil", *row[1:]) for row in ONE_OWNER[kind][2]]
    assert cells(read(written(*ONE_OWNER[kind]), owner="O'Neil")) == expected(truth(log))


def test_the_sign_outweighs_a_word_that_goes_either_way():
    lines = written("Date,Payee,Type,Amount", "{t},{b},{way:Debit|Credit},{signed}", MINE)
    content = lines.replace("Debit", "Credit transfer", 9)
    assert cells(read(content, owner="me")) == expected(truth(MINE))


@pytest.mark.parametrize("header", ["Declarant,Partner,date,flow", "kin,wer,date,direction"])
def test_a_flow_in_unknown_words_is_offered_both_ways(header):
    content = written(header, "{a},{b},{t},{way:p|q}", PHONES)
    asked = refusal(content) if "Partner" in header else read(content).report.notices[-1]
    answers = [cells(read(content, **each)) for each in asked.choices.values()]
    assert len(answers) == 3 and expected(truth(PHONES)) in answers


def test_two_unknown_words_beside_a_few_phones_and_their_partners_are_asked_about():
    content = written("msisdn,other_party,math,date", "{a},{b},{way:Allan|Mewn},{t}", PHONES)
    answers = refusal(content).choices.values()
    assert expected(truth(PHONES)) in [cells(read(content, **each)) for each in answers]
    media = content.replace("Allan", "Voice").replace("Mewn", "SMS")
    assert "not used" not in notices(read(media))


@pytest.mark.parametrize(
    ("header", "line", "has_phones"),
    [
        ("Dyddiad,Rhif,Math", "{t},{b},{way:Allan|Mewn}", True),
        ("วันที่,หมายเลข,ประเภท", "{t},{b},{way:โทรออก|โทรเข้า}", True),
        ("Date,Number,Destination,Minutes", "{t},{b},{way:Boston MA|Incoming},{any}", True),
        ("", "{t},{b},{signed}", False),
        ("", "{t},{signed},*,,{b}", False),
    ],
)
def test_one_owners_log_is_offered_where_only_its_values_tell(header, line, has_phones):
    log = [("me", *rest) for _, *rest in (PHONES if has_phones else MINE)]
    content = written(header, line, log).lstrip()
    answers = [*refusal(content).choices.values()]
    assert len(answers) <= 3
    assert expected(truth(log)) in [cells(read(content, **each)) for each in answers]


def test_kinds_of_calls_in_numbers_are_no_ways():
    content = written("A Party,B Party,Date,Call Type", "{a},{b},{t},{way:2|1}", CROWD)
    assert cells(read(content)) == expected([(*row[:2], row[3]) for row in CROWD])


def test_another_party_that_is_often_missing_is_pointed_out():
    log = [(a, b if at % 2 else "", *rest) for at, (a, b, *rest) in enumerate(MINE)]
    activity = read(written(*ONE_OWNER["sign"][:2], log), owner="me", max_skipped=0)
    assert "Many rows have nothing in Description" in notices(activity)


def test_an_owners_log_without_a_known_direction_says_that_all_rows_go_one_way():
    content = written("Date,Name,Ghalt", "{t},{b},{way:ulos|sisaan}", MINE)
    assert "all go the same way" in notices(read(content, owner="me"))
    turned = read(content, owner="me", direction="Ghalt", inward="sisaan")
    assert cells(turned) == expected(truth(MINE)) and not notices(turned)


def test_a_card_statement_whose_purchases_are_positive_is_asked_about():
    log = [(a, b, at % 10 == 0, t, n) for at, (a, b, _, t, n) in enumerate(MINE)]
    content = written("Date,Merchant,Amount", "{t},{b},{way:|-}{n}", log)
    answers = refusal(content, owner="me").choices.values()
    assert expected(truth(log)) in [cells(read(content, owner="me", **each)) for each in answers]


def test_a_question_shows_both_ways_in_words():
    log = [("me", "Ada", False, *MINE[at][3:]) for at in range(5)] + [
        ("me", "Ben", True, *MINE[5][3:])
    ]
    question = refusal(written("Date,Payee,Amount", "{t:%Y-%m-%d},{b},{signed}", log))
    [rows] = question.previews.values()
    assert rows == ["me paid Ada, 2024-03-13", "me paid Ada, 2024-03-13", "Ben paid me, 2024-03-16"]


@pytest.mark.parametrize(
    ("kind", "amount"),
    [
        (ONE_OWNER["sign"], "Amount"),
        (ONE_OWNER["two columns"], "Withdrawal Amt."),
        (ONE_OWNER["two columns"], "Deposit Amt."),
        (BOTH_NAMED["letters"], "amount"),
        (("account,counterparty,date,D/C,sum", "{a},{b},{t},{way:D|C},{signed}", CLUBS), "sum"),
    ],
)
def test_each_amount_goes_the_way_of_its_row(kind, amount):
    activity, totals = first_answer(written(*kind), amount=amount), Counter()
    for (*ends, _), row in zip(truth(kind[2]), kind[2], strict=True):
        totals[tuple(ends)] += row[4]
    found = {activity.names_of(at): total for at, total in enumerate(activity.amounts.of_pair)}
    assert found == pytest.approx(totals)


def test_rows_are_not_turned_twice():
    options = {"owner": "me", "amount": "Amount", "amount_sign": "positive-back"}
    content = written(*ONE_OWNER["sign"])
    assert cells(read(content, **options)) == expected(truth(MINE))
    assert "Choose one" in str(refusal(content, direction="Amount", **options))


PLAIN = written("from,to,time,kind", "{a},{b},{t},{way:x|y, z}", CLUBS).replace("y, z", '"y, z"')


@pytest.mark.parametrize("inward", ["Y, Z", ["y,z", "w"], "w,y,z"])
def test_any_value_can_be_called_inward(inward):
    assert cells(read(PLAIN, direction="kind", inward=inward)) == expected(truth(CLUBS))


def test_values_that_tell_no_way_are_asked_about_and_a_misspelled_one_is_pointed_out():
    answers = refusal(PLAIN, direction="kind").choices.values()
    assert expected(truth(CLUBS)) in [cells(read(PLAIN, direction=4, **each)) for each in answers]
    assert "No row was turned round" in notices(read(PLAIN, direction="kind", inward="why"))


def test_a_value_beyond_the_sample_is_not_taken_for_outgoing():
    log = dealings(OWNERS, OTHERS, 9_000)
    content = written("user,contact,time,way", "{a},{b},{t},{way:out|in}", log)
    content += "Ashford,Zed,2041-01-01 00:00:00,forwarded\n"
    question = refusal(content, direction="way")
    assert "'forwarded'" in str(question)
    answer = question.choices["They come in"]
    assert ("Zed", "Ashford") in pairs(read(content, direction="way", **answer))


def test_an_incoming_value_that_was_not_named_is_pointed_out():
    content = (
        written(*BOTH_NAMED["other party first"]) + "9812000001,9714400001,2024-05-01,Missed\n"
    )
    [notice] = read(content, direction="direction", inward="MT").report.notices
    assert notice.choices == {"They come in": {"inward": "MT,Missed"}}


def test_a_report_of_imports_alone_is_turned_too():
    log = [(a, b, True, t, n) for a, b, _, t, n in CLUBS]
    header, line, _ = BOTH_NAMED["trade"]
    assert cells(first_answer(written(header, line, log))) == expected(truth(log))


def test_what_describes_a_party_stays_with_them():
    content = written("user,contact,time,way,user_team", "{a},{b},{t},{way:out|in},{a}s", CLUBS)
    teams = read(content, direction="way").report.attributes["user_team"]
    assert teams[teams != ""].to_dict() == {owner: f"{owner}s" for owner in OWNERS}


def test_a_group_that_writes_in_is_no_sender():
    content = written(*ONE_OWNER["imessage"])
    content += "".join(f"hi,+447700900100;+447700900101,{way},2024-05-01\n" for way in (0, 1))
    activity = read(content, owner="me")
    assert activity.report.skipped == {"no sender": 1}
    assert len(activity.nodes) == 10


@pytest.mark.parametrize(
    ("header", "line"),
    [
        ("customer,merchant,time,card type", "{a},{b},{t},{way:Debit|Credit}"),
        ("start_station,end_station,time,direction", "{a},{b},{t},{way:Outbound|Inbound}"),
        ("payer,payee,time,amount", "{a},{b},{t},{signed}"),
        ("Von,An,Datum,Richtung", "{a},{b},{t},{way:ausgehend|eingehend}"),
        ("De,À,date,sens", "{a},{b},{t},{way:sortant|entrant}"),
        ("user,contact,time,direction", "{a},{b},{t},{way:up|down}"),
        ("user,contact,time,status", "{a},{b},{t},{way:placed|received}"),
        ("customer,merchant,time,type", "{a},{b},{t},{way:Sale|Purchase}"),
    ],
)
def test_such_words_elsewhere_turn_nothing(header, line):
    log = dealings([f"Shop {at}" for at in range(12)], OTHERS)
    assert cells(read(written(header, line, log))) == expected([(*r[:2], r[3]) for r in log])


@pytest.mark.parametrize("header", ["debit_account,credit_account", "Habenkonto,Sollkonto"])
def test_the_two_accounts_of_a_booking_are_a_question(header):
    log = dealings(OWNERS + OTHERS, OWNERS + OTHERS)
    content = written(f"{header},date", "{a},{b},{t}", log)
    one, other = (pairs(read(content, **each)) for each in refusal(content).choices.values())
    assert one == {two[::-1] for two in other}


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"owner": "me"}, "needs no owner"),
        ({"inward": "y"}, "Name the column"),
        ({"direction": "from", "source": "from"}, "two roles"),
        ({"direction": "way"}, "no column 'way'"),
        ({"inward": 1.5}, "as texts"),
    ],
)
def test_options_that_do_not_fit_are_refused(options, words):
    assert words in str(refusal(PLAIN, **options))


def test_a_statement_in_several_files_has_one_owner_and_one_direction():
    header, line, _ = ONE_OWNER["sign"]
    months = [row for row in MINE[:9] if row[2]], MINE[9:]
    files = [upload(written(header, line, log), f"{len(log)}.csv") for log in months]
    assert cells(read_messages(files, owner="me")) == expected(truth([*months[0], *months[1]]))


@pytest.mark.parametrize("factor", [1, 10**9])
def test_times_may_count_from_2001(factor):
    log = truth(CLUBS)
    since = [(a, b, int((t - datetime(2001, 1, 1)).total_seconds()) * factor) for a, b, t in log]
    [notice] = read(table(since)).report.notices
    assert cells(read(table(since), **next(iter(notice.choices.values())))) == expected(log)
    assert not notices(read(table(since), time_unit="apple"))
