"""A chat is known again in a second export, no other is taken for it, and doubt is a question."""

import json
from pathlib import Path

import pytest
from chat_files import answer, chat, messages, question
from project_logs import STUDY, members, notices, saved, text

from netexplorer import Project, read_messages

pytestmark = pytest.mark.slow
EARLY, LATE, BOTH, MIDDLE_ON = range(13, 20), range(20, 27), range(13, 27), range(17, 27)
VERSION_1 = Path(__file__).parents[1] / "fixtures/project-v1-chats.netexplorer"


def both_ways(first, second, count):
    return {f"{first}>{second}": count, f"{second}>{first}": count}


@pytest.mark.parametrize("names", [(None, None), ("a/chat.txt", "b/chat.txt")])
def test_the_chat_with_cy_is_not_the_one_with_ben_though_their_times_are_equal(names):
    saved(chat("Ben", "Ada Ben", EARLY, name=names[0]))
    later = chat("Cy", "Ada Cy", EARLY, name=names[1])
    assert messages([STUDY, later]) == both_ways("Ada", "Ben", 7) | both_ways("Ada", "Cy", 7)


def test_chats_are_known_in_any_order_and_under_any_name():
    saved([chat(name, f"Ada {name}", EARLY, at) for at, name in enumerate(["Ben", "Cy", "Dan"])])
    later = [
        chat("Dan", "Ada Dan", BOTH, 2, "1.txt"),
        chat("Eva", "Ada Eva", BOTH, 3),
        chat("Ben", "Ada Ben", LATE, 0, "3.txt"),
    ]
    project = saved([STUDY, *later])
    counts = [
        both_ways("Ada", name, 7 if name == "Cy" else 14) for name in ("Ben", "Cy", "Dan", "Eva")
    ]
    assert messages(STUDY) == {pair: count for each in counts for pair, count in each.items()}
    assert "Both have 14 rows" in notices(project) and "count twice" not in notices(project)


def test_what_one_side_wrote_to_two_people_at_once_is_no_copy():
    saved(chat("Ben", "Ada", EARLY))
    assert messages([STUDY, chat("Cy", "Ada", EARLY)]) == {"Ada>Ben": 7, "Ada>Cy": 7}


def test_a_spell_in_which_only_the_partner_wrote_goes_to_the_exporter():
    saved([chat("Ben", "Ada Ben", EARLY), chat("Cy", "Ada Cy", EARLY)])
    assert messages([STUDY, chat("Ben", "Ben", LATE)])["Ben>Ada"] == 14


def test_but_if_two_exporters_have_a_chat_with_that_partner_the_user_is_asked():
    saved(
        [
            chat("Ben", f"{name} Ben", EARLY, name=f"{name}/WhatsApp Chat with Ben.txt")
            for name in ("Ada", "Cy")
        ]
    )
    data = [STUDY, chat("Ben", "Ben", LATE)]
    found = messages(data, **answer(question(data), "Ben, Cy;"))
    assert (found["Ben>Ada"], found["Ben>Cy"]) == (7, 14)


@pytest.mark.parametrize(("days", "name"), [(LATE, None), (MIDDLE_ON, "renamed.txt")])
def test_a_group_that_gained_a_member_is_one_group(days, name):
    def export(days, name):
        earlier = Path(chat("Club", "Ada Ben Cy", [day for day in days if day < 20])).read_text()
        later = Path(chat("Club", "Ada Ben Cy Dan", LATE, name=name))
        later.write_text(earlier + later.read_text())
        return later

    expected = messages(export(BOTH, "whole.txt"), link="members")
    saved(chat("Club", "Ada Ben Cy", EARLY), link="members")
    assert messages([STUDY, export(days, name)]) == expected and expected["Ada>Dan"] == 14


def test_a_spell_of_a_group_in_which_one_wrote_brings_no_member_named_after_the_group():
    saved(chat("Club", "Ada Ben Cy", EARLY), link="members")
    project = Project([STUDY, chat("Club", "Ada", LATE)])
    assert list(project.activity.nodes) == ["Ada", "Ben", "Cy"]
    assert project.activity.messages.sum() == 2 * (21 + 7)


@pytest.mark.parametrize("name", [None, "other.txt"])
def test_two_groups_of_the_same_people_keep_their_own_messages(name):
    saved(chat("Club", "Ada Ben Cy", EARLY), link="members")
    choir = Path(chat("Choir", "Ada Ben Cy", EARLY, 30, name))
    choir.write_text("13/01/2024, 09:00 - Ada: news of Club\n" + choir.read_text())
    for data in ([STUDY, choir], ["WhatsApp Chat with Club.txt", choir]):
        assert messages(data, link="members")["Ada>Ben"] == 15


def test_the_same_messages_under_another_title_are_a_question():
    saved(chat("Club", "Ada Ben Cy", EARLY), link="members")
    data = [STUDY, chat("Choir", "Ada Ben Cy", BOTH)]
    error = question(data)
    assert "Choir.txt (Ada, Ben, Cy; 42 messages from 2024-01-13 to 2024-01-26)" in str(error)
    assert messages(data, **answer(error, "continues"))["Ada>Ben"] == 14
    assert messages(data, **answer(error, "another chat"))["Ada>Ben"] == 21

    saved(data, **answer(error, "continues"))
    assert json.loads(members()["recipe.json"])["reading"]["same_chat"] == []
    assert messages([STUDY, chat("Choir", "Ada Ben Cy", range(13, 29))])["Ada>Ben"] == 16


def test_a_doubt_that_changes_nothing_is_no_question():
    saved([chat("Ben", "Ada Ben", EARLY), chat("Club", "Ada Ben Cy", EARLY, 30)])
    later = chat("Club", "Ada Ben Cy Dan", LATE, name="later.txt")
    assert messages([STUDY, later]) == both_ways("Ada", "Ben", 7)
    assert "continues an earlier chat" in str(question([STUDY, later], link="members"))


def test_one_answer_dismisses_all_doubts():
    saved([chat("Club", "Ada Ben Cy", EARLY), chat("Team", "Eva Finn Gus", EARLY)], link="members")
    later = (
        chat("", "Ada Ben Dan", LATE, name="1.txt"),
        chat("", "Eva Finn Ivo", LATE, name="2.txt"),
    )
    found = messages([STUDY, *later], **answer(question([STUDY, *later]), "1 more"))
    assert (found["Ada>Dan"], found["Eva>Ivo"], found["Ada>Ben"]) == (7, 7, 14)


def test_a_contact_who_was_renamed_is_pointed_out_and_an_alias_mends_it():
    saved(chat("Ben", "Ada Ben", EARLY))
    data = [STUDY, chat("Benny", "Ada Benny", BOTH)]
    assert "one has Ben where the other has Benny" in notices(Project(data))
    assert messages(data, aliases={"Ben": "Benny"}) == both_ways("Ada", "Benny", 14)


def test_a_chat_whose_times_have_shifted_is_pointed_out():
    saved(chat("Ben", "Ada Ben", EARLY))
    assert "they now count twice" in notices(Project([STUDY, chat("Ben", "Ada Ben", BOTH, 30)]))


def telegram(name, writers, days, partner, first_id=0, kind="personal_chat"):
    ids = {"Ada": 1, "Ben": 2, "Cy": 3, "Club": 9}
    written = [
        {"id": first_id + 2 * day + at, "type": "message", "date": f"2024-01-{day}T09:0{at}:07"}
        | {"from": writer, "from_id": f"user{ids[writer]}", "text": "hi"}
        for day in days
        for at, writer in enumerate(writers.split())
    ]
    return text(
        name, json.dumps({"name": partner, "type": kind, "id": ids[partner], "messages": written})
    )


def test_two_peoples_telegram_chats_with_a_third_stay_apart():
    saved(telegram("ada.json", "Ada Ben", EARLY, "Ben"))
    found = messages([STUDY, telegram("cy.json", "Cy Ben", EARLY, "Ben")])
    assert found == both_ways("Ada", "Ben", 7) | both_ways("Ben", "Cy", 7)


@pytest.mark.parametrize(
    ("partners", "kind"), [(("Ben", "Ada"), "personal_chat"), (("Club", "Club"), "private_group")]
)
def test_the_other_persons_telegram_export_has_other_ids_for_the_same_messages(partners, kind):
    saved(telegram("ada.json", "Ada Ben", EARLY, partners[0], kind=kind), link="members")
    later = telegram("ben.json", "Ada Ben", MIDDLE_ON, partners[1], 500, kind)
    assert messages([STUDY, later]) == both_ways("Ada", "Ben", 14)


def test_chats_as_tables_without_a_column_for_the_conversation():
    def table(name, writers, days):
        rows = (
            f"{w},2024-01-{day} 09:0{at}" for day in days for at, w in enumerate(writers.split())
        )
        return text(name, "author,time", *rows)

    saved(table("1.csv", "Ada Ben", EARLY), source="author", time="time", link="members")
    saved([STUDY, table("2.csv", "Ada Cy", EARLY), table("3.csv", "Ada Ben", MIDDLE_ON)])
    assert messages(STUDY) == both_ways("Ada", "Ben", 14) | both_ways("Ada", "Cy", 7)


def test_a_project_keeps_neither_titles_nor_the_names_of_the_chats_files():
    saved(chat("Secret club", "Ada Ben Cy", EARLY), link="members")
    assert (
        "secret" not in json.dumps(json.loads(members()["netexplorer-project.json"])["log"]).lower()
    )


class TestVersion1:
    """The fixture has the early days of the chat with Ben and of the club, linked by members."""

    def test_it_grows_by_whole_exports_in_another_order_and_by_a_new_chat(self):
        whole = [
            chat("Dan", "Ada Dan", BOTH),
            chat("Club", "Ada Ben Cy", BOTH, 30),
            chat("Ben", "Ada Ben", BOTH),
        ]
        assert messages([VERSION_1, *whole]) == messages(whole, link="members")
        saved([VERSION_1, whole[0]])
        assert messages([STUDY, *whole]) == messages(whole, link="members")

    def test_it_asks_about_a_group_that_it_knows_no_title_of(self):
        data = [VERSION_1, chat("Club", "Ada Ben Cy Dan", LATE, 30)]
        error = question(data)
        assert messages(data, **answer(error, "Ada, Ben, Cy;"))["Cy>Dan"] == 14
        assert messages(data, **answer(error, "another chat"))["Cy>Dan"] == 7


def test_version_2_knows_the_same_club_by_its_title():
    data = [VERSION_1.with_name("project-v2-chats.netexplorer"), chat("Club", "Ada Cy Dan", LATE)]
    assert messages(data)["Ben>Dan"] == 7


class TestWithoutAProject:
    def test_a_chat_that_gained_a_member_counts_twice_until_the_offer_is_taken(self):
        first = chat("Club", "Ada Ben Cy", EARLY, name="first.txt")
        second = text("second.txt", Path(first).read_text() + "20/01/2024, 09:00 - Dan: hello")
        data, options = [first, second], {"link": "members"}
        assert messages(data, **options)["Ada>Ben"] == 14
        [notice] = (n for n in read_messages(data, **options).report.notices if "share" in n.text)
        assert "first.txt and second.txt share 21 rows" in notice.text
        assert messages(data, **options, **answer(notice, "once")) == messages(second, **options)

    def test_the_same_words_twice_in_a_minute_outlast_an_export_between_them(self):
        lines = ["13/01/2024, 09:00 - Ben: hi", *["13/01/2024, 09:01 - Ada: ok"] * 2]
        data = [text("first.txt", *lines[:2]), text("second.txt", *lines)]
        assert messages(data) == messages(data[::-1]) == {"Ada>Ben": 2, "Ben>Ada": 1}
