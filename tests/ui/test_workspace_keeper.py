"""The keys to each browser's work, and how long it is kept."""

from tabs import daily, opened

from netexplorer.ui.state.keeper import Keeper
from netexplorer.ui.state.workspace import Workspace

HERE = "http://localhost:8501"


def test_only_a_key_that_this_server_gave_to_this_origin_is_taken():
    keeper = Keeper(60, set)
    key = keeper.key_for("", HERE)
    assert keeper.key_for(key, HERE) == key != keeper.key_for("", HERE)
    assert keeper.key_for(key, "http://localhost:3000") != key
    assert Keeper(60, set).key_for(key, HERE) != key
    for planted in ("mine", "a.b", key[:-1], "é"):
        assert keeper.key_for(planted, HERE) != planted


def test_the_work_and_its_history_are_freed_when_idle_but_never_in_mid_run():
    forgotten = []
    keeper = Keeper(0, forgotten.append)
    with keeper.using("key") as seat:
        tab = Workspace(seat.store)
        folders = [opened(daily(name, ["ab"]), tab).source.log.scratch for name in ("1", "2")]
        seat.sessions.add("page")
        keeper.free_idle()
        assert all(folder.exists() for folder in folders) and keeper.find("key") is seat
    assert not keeper.take_expiry("key")
    seat.last_used -= 1
    keeper.free_idle()
    assert not any(folder.exists() for folder in folders) and forgotten == [{"page"}]
    assert not seat.store.loaded and not tab.is_current
    assert [keeper.take_expiry("key"), keeper.take_expiry("key")] == [True, False]
