"""Posts on X, threads as trees and Stack Exchange: each goes to the author that it answers."""

import json

import pytest
from backup_samples import STACK_EXCHANGE, THREAD, TWEETS, moment, post, x_archive
from export_samples import START, counts
from reading_logs import cells, notices, read, refusal, upload, zipped

from netexplorer import read_messages

REPLIES = {"ben>ada": 1, "ada>cleo": 1}


def lines(items):
    return "".join(f"{json.dumps(item)}\n" for item in items)


@pytest.mark.parametrize(
    "content",
    [
        json.dumps(TWEETS, indent=1),
        json.dumps({"statuses": TWEETS, "search_metadata": {}}),
        lines([*TWEETS, {"delete": {"status": {"id": 1}}}, TWEETS[1]]),
        lines([{"statuses": TWEETS[:3]}, {"statuses": TWEETS[1:]}]),
    ],
    ids=["list", "search", "stream", "pages"],
)
def test_a_tweet_goes_to_the_account_replied_to(content):
    assert counts(read(content)) == REPLIES


def test_mentions_count_if_asked_and_a_repost_mentions_only_its_author():
    assert counts(read(lines(TWEETS), link="reply,mention")) == REPLIES | {
        "ben>cleo": 1,
        "cleo>ben": 1,
    }


@pytest.mark.parametrize("lost", [None, "5.1e+01"])
def test_where_ids_are_lost_handles_tell_who_is_who(lost):
    trimmed = [
        t | {"in_reply_to_user_id_str": t["in_reply_to_screen_name"] and lost} for t in TWEETS
    ]
    assert counts(read(lines(trimmed))) == REPLIES


def test_version_2_of_the_api():
    def tweet(number, author, **more):
        own = {"id": str(number), "author_id": author, "created_at": moment(number).isoformat()}
        return own | {"text": "ok", "edit_history_tweet_ids": []} | more

    page = {
        "data": [
            tweet(1, "50", in_reply_to_user_id="52"),
            tweet(2, "51", referenced_tweets=[{"type": "replied_to", "id": "1"}]),
            tweet(3, "51", referenced_tweets=[{"type": "quoted", "id": "1"}]),
        ],
        "includes": {"users": [{"id": "50", "username": "ada"}, {"id": "51", "username": "ben"}]},
    }
    assert counts(read(json.dumps(page))) == {"ada>52": 1, "ben>ada": 1}


def test_named_columns_make_tweets_a_table():
    activity = read(lines(TWEETS), reply_to="in_reply_to_screen_name", source="user.screen_name")
    assert counts(activity) == REPLIES and "posts on X" not in str(activity.report)


def test_an_archive_has_the_owners_replies_and_direct_messages():
    activity = read(zipped(x_archive()))
    assert counts(activity) == {"ada>ben": 2, "ben>ada": 1}
    assert activity.report.skipped["copy of a message already read"] == 2
    assert counts(read(zipped(x_archive()), owner="Ada M")) == {"Ada M>ben": 2, "ben>Ada M": 1}
    assert counts(read(zipped(x_archive()), link="members"))["52>ben"] == 1


def test_without_the_account_a_thread_tells_the_owner():
    assert counts(read(x_archive()["data/tweets.js"])) == {"ada>ben": 1}


def test_an_archive_cut_down_to_plain_json():
    archive = {name: js.partition("=")[2] for name, js in x_archive().items()}
    assert counts(read(archive["data/direct-messages.js"])) == {"50>51": 1, "51>50": 1}
    without_ids = archive["data/tweets.js"].replace("in_reply_to_user_id_str", "lost")
    assert counts(read(without_ids)) == {"ada>ben": 1}
    both = {"account.js": x_archive()["data/account.js"], "tweets.json": without_ids}
    assert counts(read(zipped(both))) == {"ada>ben": 1}


def test_an_archive_from_before_2019():
    dated = [each | {"created_at": "2015-01-24 02:02:37 +0000"} for each in TWEETS]
    month = f"Grailbird.data.tweets_2015_01 = \n{json.dumps(dated)}"
    assert counts(read(zipped({"data/js/tweets/2015_01.js": month}))) == REPLIES


def test_a_part_of_an_archive_without_messages_says_which_to_give():
    assert "direct-messages.js" in str(refusal(x_archive()["data/like.js"]))


@pytest.mark.parametrize(
    "content",
    [
        json.dumps(THREAD, indent=1),
        json.dumps({"threads": [THREAD]}),
        lines([THREAD, post(9, "x")]),
    ],
)
def test_a_reply_goes_to_the_post_that_it_lies_in(content):
    activity = read(content)
    assert counts(activity) == {"ben>ada": 1, "ada>ben": 1}
    assert activity.report.skipped["reply to a message that is not in the log"] == 1


def test_a_flat_list_of_comments_names_its_parents():
    comments = [post(2, "ben", parent_id="t3_1"), post(3, "cleo", parent_id="t1_2")]
    assert counts(read(json.dumps(post(1, "ada", *comments)))) == {"ben>ada": 1, "cleo>ben": 1}


def test_threads_may_each_number_their_comments_from_1():
    def issue(number, author, commenter):
        comment = {"id": 1, "author": {"login": commenter}, "createdAt": "2024-03-15T09:00:00Z"}
        return comment | {"id": number, "author": {"login": author}, "comments": [comment]}

    issues = [issue(1, "ada", "ben"), issue(2, "cleo", "ada")]
    assert counts(read(json.dumps(issues))) == REPLIES


def test_a_post_may_stand_beside_its_replies():
    def view(handle, *replies):
        own = {"uri": handle, "author": {"handle": handle}, "indexedAt": "2024-03-15T09:00:00Z"}
        return {"post": own, "replies": replies}

    thread = {"thread": view("cleo", view("ada", view("ben")))}
    assert counts(read(json.dumps(thread))) == REPLIES


def test_youtubes_comments_lie_in_wrappers():
    def comment(number, author, **more):
        own = {"authorDisplayName": author, "publishedAt": moment(number).isoformat()}
        return {"id": f"c{number}", "snippet": own | more}

    thread = {
        "id": "c1",
        "snippet": {"videoId": "v", "topLevelComment": comment(1, "ada")},
        "replies": {"comments": [comment(2, "ben", parentId="c1")]},
    }
    assert counts(read(json.dumps({"items": [thread]}))) == {"ben>ada": 1}


def test_reddits_stubs_and_deleted_authors_are_nobody():
    def listing(*children):
        return {"kind": "Listing", "data": {"children": children}}

    def thing(kind, key, author, *replies):
        own = {"id": key, "author": author, "created_utc": float(START), "created": 1.0}
        return {"kind": kind, "data": own | {"replies": listing(*replies) if replies else ""}}

    more = {"kind": "more", "data": {"id": "m", "children": ["x", "y"]}}
    comments = thing("t1", "a", "ben", more), thing("t1", "b", "[deleted]", thing("t1", "c", "dan"))
    content = json.dumps([listing(thing("t3", "p", "ada")), listing(*comments)])
    assert cells(read(content)) == {("ben", "ada", "2024-03-15")}
    assert counts(read_messages([upload(content), upload(content)])) == {"ben>ada": 1}


def test_nested_messages_that_name_their_recipients_are_a_table():
    mail = {"from": "ada", "to": "cleo", "date": "2024-03-15"}
    assert counts(read(json.dumps([mail | {"replies": [mail]}] * 2))) == {"ada>cleo": 2}


def test_an_answer_goes_to_who_asked_at_its_time_in_utc():
    activity = read(STACK_EXCHANGE["Posts.xml"], timezone="Europe/Paris")
    assert cells(activity) == {("8", "7", "2024-03-16"), ("user12", "7", "2024-03-16")}
    assert activity.report.rows == 5


def test_a_whole_dump_adds_comments_and_names():
    activity = read(zipped(STACK_EXCHANGE))
    assert counts(activity) == {"Ben>Ada": 1, "user12>Ada": 1, "Ada>Ben": 1}
    assert "Votes.xml" in notices(activity)


def test_two_sites_number_their_users_apart():
    posts = STACK_EXCHANGE["Posts.xml"]
    assert (
        counts(
            read(zipped({"tea/Posts.xml": posts, "ale/Posts.xml": posts.replace("2024", "2023")}))
        )["tea/8>tea/7"]
        == 1
    )


def test_comments_need_their_posts():
    assert "Posts.xml" in str(refusal(STACK_EXCHANGE["Comments.xml"]))


@pytest.mark.parametrize("placed_by", ["indent_level", "depth", "parent_comment"])
def test_a_flat_list_of_comments_is_nested_by_indents_or_parents(placed_by):
    def comment(key, author, indent, parent):
        user = {"username": author, "created_at": "2020-01-01T00:00:00Z"}
        place = {placed_by: parent if placed_by == "parent_comment" else indent}
        return {
            "short_id": key,
            "created_at": "2024-03-11T09:00:00Z",
            "commenting_user": user,
        } | place

    story = {"short_id": "s", "created_at": "2024-03-11T08:00:00Z", "submitter_user": "ada"}
    story["comments"] = [
        comment("a", "ben", 1, None),
        comment("b", "cleo", 2, "a"),
        comment("c", "dan", 3, "b"),
        comment("d", "eva", 2, "a"),
        comment("e", "dan", 1, None),
    ]
    pairs = ["ben>ada", "cleo>ben", "dan>cleo", "eva>ben", "dan>ada"]
    assert counts(read(json.dumps(story))) == dict.fromkeys(pairs, 1)
