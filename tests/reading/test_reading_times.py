from datetime import UTC, date, datetime, timedelta, timezone
from email.utils import format_datetime

import pytest
from reading_logs import LOG, cells, expected, notices, read, refusal, table

MINUTES = expected(form="%Y-%m-%d %H:%M")


def unix(moment):
    return int(moment.replace(tzinfo=UTC).timestamp())


def shifted(moment, hours):
    return moment.replace(tzinfo=UTC).astimezone(timezone(timedelta(hours=hours)))


def written(form):
    return [(s, r, form(t) if callable(form) else t.strftime(form)) for s, r, t in LOG]


def at(*times):
    return table([("ann", "bob", time) for time in times])


def labels(content, **options):
    return sorted(label for _, _, label in cells(read(content, **options)))


def in_words(form, march, april):
    return lambda t: t.strftime(form).format(march if t.month == 3 else april)


FORMS = {
    **{form: form for form in [
        "%Y-%m-%dT%H:%M:%S", "%Y-%m-%d %H:%M", "%Y-%m-%dT%H:%M:%S.123456789Z", "%Y-%m-%dT%H:%MZ",
        "%Y-%m-%d %H:%M:%S,123", "%Y-%m-%d %H:%M:%S UTC", "%Y-%m-%d %H:%M:%S.000 +0000",
        "%Y%m%dT%H%M%SZ", "%Y%m%d %H:%M:%S", "%Y%m%d %H%M%S", "%Y%m%d%H%M%S", "%Y%m%d%H%M",
        "%Y/%m/%d %H:%M", "%Y.%m.%d. %H:%M", "%Y年%m月%d日 %H:%M", "%d/%m/%Y %H:%M",
        "%m/%d/%Y %I:%M:%S %p", "%m/%d/%y %I:%M%p", "%m/%d/%Y, %I:%M\u202f%p", "%d.%m.%Y %H:%M",
        "%d.%m.%y, %H:%M", "%d.%m.%Y %H.%M", "%d-%m-%Y %H:%M:%S", "%d/%m/%Y %Hh%M",
        "%d/%m/%Y à %H:%M", "%H:%M %d/%m/%Y", "%a %m/%d/%Y %I:%M %p", "%a %b %d %H:%M:%S %Y",
        "%a %b %d %H:%M:%S +0000 %Y", "%a %b %d %H:%M:%S UTC %Y", "%B %d, %Y at %I:%M %p",
        "%A, %d %B %Y %H:%M", "%d-%b-%y %H:%M", "[%d/%b/%Y:%H:%M:%S +0000]", "%d%b%Y:%H:%M:%S",
        "%d-%b-%y %I.%M.%S.000000 %p", "%Y-%m-%d-%H.%M.%S.000000", " %Y-%m-%d  %H:%M ",
        "%Y-%m-%d %H:%M:%S +0000 UTC",
    ]},
    "any offsets": lambda t: shifted(t, t.day % 20 - 8.5).isoformat(),
    "short offsets": lambda t: f"{shifted(t, -7):%Y-%m-%d %H:%M:%S}-07",
    "mail": lambda t: format_datetime(shifted(t, -7)) + " (PDT)",
    "zone names": lambda t: f"{shifted(t, -5):%d %b %Y %H:%M} EST",
    "zone names in brackets": lambda t: f"{shifted(t, -5):%d %b %Y %H:%M} (EST)",
    "JavaScript": lambda t: f"{shifted(t, 1):%a %b %d %Y %H:%M:%S GMT%z} (Central European Time)",
    "Java": lambda t: shifted(t, 1).isoformat() + "[Europe/Paris]",
    "German": in_words("%d. {} %Y um %H:%M Uhr", "März", "April"),
    "French": in_words("%d {} %Y %H:%M", "mars", "avr."),
    "Spanish": in_words("%d de {} de %Y %H:%M", "marzo", "abril"),
    "seconds": unix,
    "seconds with a decimal comma": lambda t: f"{unix(t)},5",
    "milliseconds": lambda t: unix(t) * 10**3,
    "microseconds": lambda t: unix(t) * 10**6,
    "nanoseconds": lambda t: unix(t) * 10**9 + 1,
    "spreadsheet serials": lambda t: round(unix(t) / 86_400 + 25_569, 6),
    "mixed": lambda t: [t.isoformat(), unix(t), f"{t:%d %b %Y %H:%M}"][t.day % 3],
}  # fmt: skip


@pytest.mark.sweep
@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_minute(form):
    assert cells(read(table(written(FORMS[form])), period="1min")) == MINUTES


@pytest.mark.parametrize("form", ["%Y%m%d", "%Y-%m-%d", "%d %b %Y", "%m/%d/%y", "%G-W%V-%u"])
def test_dates_alone(form):
    assert cells(read(table(written(form)))) == expected()


@pytest.mark.sweep
@pytest.mark.parametrize(
    ("header", "form"),
    [
        ("date,time", "%Y-%m-%d,%H:%M"),
        ("Time,Date", "%I:%M %p,%m/%d/%Y"),
        ("Datum,Uhrzeit", "%d.%m.%Y 00:00:00,%H:%M:%S"),
        ("date,time", "%Y%m%d,%H%M%S"),
        ("date,time", "%Y%m%d,%H%M"),
        ("date,time", "%Y-%m-%d,%Y-%m-%d %H:%M"),
        ("date,time", "%Y-%m-%d,1899-12-30 %H:%M:%S"),
        ("date,time,half", "%Y-%m-%d,%I:%M,%p"),
        ("day,month,year,time", "%d,%m,%Y,%H:%M"),
        ("date,time", lambda t: f"{unix(t) // 86_400 + 25_569},{unix(t) % 86_400 / 86_400:.8f}"),
    ],
)
def test_a_time_in_several_columns(header, form):
    content = f"from,to,{header}\n" + "".join(",".join(row) + "\n" for row in written(form))
    assert cells(read(content, period="1min")) == MINUTES


def test_a_date_and_an_hour():
    content = table([(s, r, t.date(), t.hour) for s, r, t in LOG], ["from", "to", "date", "hour"])
    assert cells(read(content, period="1h")) == expected(form="%Y-%m-%d %H:00")
    assert "No message has a time of day" in notices(read(content, period="1h", time_of_day=""))


def test_noon_and_midnight():
    content = at("3/15/2024 12:05 AM", "3/15/2024 12:05 PM", "3/15/2024 24:00")
    assert labels(content, period="1h") == [
        "2024-03-15 00:00",
        "2024-03-15 12:00",
        "2024-03-16 00:00",
    ]


def test_the_order_is_asked_when_no_date_tells():
    content = at("01/02/2024", "03/02/2024")
    error = refusal(content)
    assert "01 February 2024 or 02 January 2024" in str(error)
    answers = [labels(content, **choice) for choice in error.choices.values()]
    assert answers == [["2024-02-01", "2024-02-03"], ["2024-01-02", "2024-03-02"]]


def test_one_date_at_the_very_end_tells_the_order():
    assert labels(at(*["01/02/2024"] * 30_000, "13/02/2024")) == ["2024-02-01", "2024-02-13"]


def test_dates_in_both_orders_are_refused():
    error = refusal(at("13/02/2024", "02/14/2024"))
    assert "no single order" in str(error)
    assert [*error.choices.values()] == [{"date_order": "dmy"}, {"date_order": "mdy"}]


def test_two_digit_years():
    assert labels(at("12/31/99", "01/15/00")) == ["1999-12-31", "2000-01-15"]
    assert cells(read(table(written("%y-%m-%d")))) == expected()
    assert cells(read(table(written("%y/%m/%d")))) == expected()
    assert labels(at("24-03-15"), date_order="ymd") == ["2024-03-15"]
    assert {"date_order": "ymd"} in refusal(at("24-03-15")).choices.values()


def test_dates_that_a_spreadsheet_half_converted_are_pointed_out():
    content = table(written(lambda t: f"{t:%d/%m/%Y}" if t.day > 12 else f"{t:%Y-%d-%m}"))
    assert "swapped the day and the month" in notices(read(content))


@pytest.mark.sweep
@pytest.mark.parametrize(
    "time",
    ["2024-02-30", "2024-03-01 25:00:00", "31/02/2024", "0000-00-00 00:00:00", "14:56", "NaT",
     "inf", "nan", "infinity", "2024-03-01 10:00 XYZ", "2024-03-01T10:00:00+99:00", "1e400", "7"],
)  # fmt: skip
def test_an_impossible_time_is_skipped(time):
    activity = read(table([*LOG, ("ann", "bob", time)]))
    assert cells(activity) == expected()
    assert activity.report.skipped == {"time missing or unreadable": 1}


def test_steps_and_years():
    assert read(at(3, 4, 9)).n_periods == 7
    assert labels(at(3, 4, 9), period="2") == ["3", "9"]
    assert labels(at(1998, 2001, 2004)) == ["1998", "2001", "2004"]
    assert "Periods of 3 years" in str(read(at(1998, 2001, 2004), period="auto").report)
    assert labels(at(202401, 202403), period="1mo") == ["2024-01-01", "2024-03-01"]
    assert refusal(at(3, 4, 9), period="1h").choices["Seconds from a start"] == {"time_unit": "s"}


def test_seconds_from_a_start_are_asked_about():
    content = at(140, 3_700, 90_000)
    choice = refusal(content).choices["Seconds from a start"]
    assert labels(content, period="1h", **choice) == ["day 1 00:00", "day 1 01:00", "day 2 01:00"]


def test_short_years_in_digits_are_not_taken_for_unix_times():
    assert "plain numbers" in str(refusal(table(written("%y%m%d%H%M"))))


def test_weeks_begin_on_monday_and_months_on_the_first():
    content = at("2024-03-03 23:59", "2024-03-04 00:00", "2024-05-31 23:59")
    assert labels(content, period="1w") == ["2024-02-26", "2024-03-04", "2024-05-27"]
    assert labels(content, period="1mo") == ["2024-03-01", "2024-05-01"]
    assert labels(content, period="3mo") == ["2024-01-01", "2024-04-01"]


def test_only_times_with_an_offset_move_into_the_zone():
    content = at("2024-03-01T03:00:00Z", "2024-03-05 03:00")
    assert labels(content, timezone="America/New_York") == ["2024-02-29", "2024-03-05"]


@pytest.mark.parametrize(
    ("zone", "start", "hours"),
    [
        ("Europe/Berlin", "2024-03-30T23:00Z", 23),
        ("Europe/Berlin", "2024-10-26T22:00Z", 25),
        ("America/Sao_Paulo", "2018-11-04T03:00Z", 23),  # the day has no midnight
        ("Asia/Kolkata", "2024-03-30T18:30Z", 24),
    ],
)
def test_a_day_follows_the_local_clock(zone, start, hours):
    first = datetime.fromisoformat(start)
    content = at(*((first + timedelta(minutes=30 * i)).isoformat() for i in range(2 * hours)))
    assert read(content, timezone=zone).n_periods == 1
    hourly = read(content, timezone=zone, period="1h")
    assert list(hourly.report.messages_per_period) == [2] * hours


def test_local_times_that_are_missing_or_doubled_are_kept():
    content = at("2024-03-31 02:30", "2024-10-27 02:30")
    found = labels(content, timezone="Europe/Berlin", period="1h")
    assert found == ["2024-03-31 03:00", "2024-10-27 02:00"]


@pytest.mark.sweep
@pytest.mark.parametrize("zone", ["UTC", "America/New_York"])
@pytest.mark.parametrize(
    "strays", [["1970-01-01T00:00:00Z"], ["2099-12-31"], ["1601-01-01", "9999-12-31", "0001-01-01"]]
)
def test_stray_dates_come_with_a_range_that_removes_them(strays, zone):
    content = table([*LOG, *LOG, *(("ann", "bob", time) for time in strays)])
    [notice] = read(content, timezone=zone).report.notices
    assert "stray dates" in notice.text
    [choice] = notice.choices.values()
    assert cells(read(content, timezone=zone, **choice)) == expected()


def test_a_stray_date_that_makes_too_many_periods_offers_the_range():
    content = table([*LOG, ("ann", "bob", "1900-01-01")])
    [choice] = refusal(content, period="1min").choices.values()
    assert cells(read(content, period="1min", **choice)) == MINUTES


def test_many_placeholder_dates_are_stray_too():
    assert "stray dates" in notices(read(table([*LOG, *[("ann", "bob", "1970-01-01")] * 9])))


def test_a_range_includes_both_days():
    activity = read(table(LOG), start=date(2024, 3, 5), end="2024-03-10")
    assert cells(activity) == {c for c in expected() if "2024-03-05" <= c[2] <= "2024-03-10"}
    assert refusal(table(LOG), start="2030-01-01").choices["Use all times"]["start"] is None
    assert "a date such as" in str(refusal(table(LOG), start="soon"))


def test_a_banks_dotted_dates_are_not_taken_for_clocks():
    content = "von;an;Buchungstag;Valuta\nann;bob;20.03.26;23.03.26\nbob;ann;05.04.26;07.04.26\n"
    activity = read(content, time="Buchungstag")
    assert cells(activity) == {("ann", "bob", "2026-03-20"), ("bob", "ann", "2026-04-05")}
