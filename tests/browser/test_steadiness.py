import numpy as np
import pandas as pd
import psutil
from page_parts import edge_names, read_csv, write_log

from netexplorer import discover, read_messages
from netexplorer.ui.state.history import MOST_LOGS
from tests.browser.driver import serve


def random_log(path, seed, messages):
    rng = np.random.default_rng(seed)
    pair = rng.zipf(1.15, messages) % 1_000_003
    names = {"from": pair % 997, "to": 1000 + pair // 997}
    days = pd.Timestamp("2024-01-01") + pd.to_timedelta(rng.integers(0, 200, messages), unit="D")
    pd.DataFrame(names | {"date": days}).to_csv(path, index=False)
    return path


def megabytes(server):
    return psutil.Process(server.process.pid).memory_info().rss / 1e6


def test_eight_browsers_each_see_their_own_data(open_app, tmp_path):
    windows = [open_app() for _ in range(8)]
    pairs = [[(f"user{user}", f"peer{n}") for n in range(user + 1)] for user in range(8)]
    for user, window in enumerate(windows):
        log = write_log(tmp_path / str(user) / "messages.csv", pairs[user])
        window.page.locator("[class*=st-key-log-] input[type=file]").set_input_files(log)
    for window in windows:
        window.button("See the network").click()
    for window in windows:
        window.canvas.wait_for()
        window.pick("e-BH")
    for user, window in enumerate(windows):
        window.field("Noise level (π)").fill(f"0.0{user + 1}")
        window.field("Noise level (π)").press("Enter")
    for user, window in enumerate(windows):
        window.settle()
        window.draws(user + 1)
        log = tmp_path / str(user) / "messages.csv"
        expected = discover(read_messages(log), pi=(user + 1) / 100).edges
        saved = read_csv(window.download("Download CSV"))
        assert edge_names(saved) == edge_names(expected)
        np.testing.assert_allclose(saved["log10_e_value"], expected["log10_e_value"])


def test_settings_changed_in_mid_computation_end_in_the_right_result(app, tmp_path):
    log = random_log(tmp_path / "log.csv", 0, 400_000)
    app.upload(log)
    app.go("Network")
    app.pick("Sequential e-BH")
    app.choose("Betting rule (λ)", "Learned (extension)")
    for pi in (0.02, 0.03, 7, 0.04, 0.05, 0.06):
        app.field("Noise level (π)").fill(str(pi))
        app.field("Noise level (π)").press("Enter")
    expected = discover(read_messages(log), 0.06, procedure="sequential", rule="learned").edges
    app.draws(len(expected))
    app.settle()
    assert edge_names(read_csv(app.download("Download CSV"))) == edge_names(expected)


def test_memory_is_bounded_and_copies_are_removed(open_app, tmp_path):
    scratch = tmp_path / "scratch"
    scratch.mkdir()
    logs = [random_log(tmp_path / f"log{seed}.csv", seed, 400_000) for seed in range(2)]
    with serve(environment={"TMPDIR": str(scratch)}) as server:
        app, after_upload, after_change = open_app(server.url), [], []
        app.pick("e-BH")
        for turn in range(20):
            app.upload(logs[turn % 2])
            app.says(f"for log{turn % 2}.csv")
            after_upload.append(megabytes(server))
        assert len(list(scratch.glob("netexplorer-*"))) == 1 + MOST_LOGS  # those for Undo
        app.go("Network")
        for turn in range(200):
            pi = f"{0.7 + turn / 1000:g}"
            app.field("Noise level (π)").fill(pi)
            app.field("Noise level (π)").press("Enter")
            app.says(f"π = {pi}:")  # the test itself runs before the page is drawn
            after_change.append(megabytes(server))
        app.settle()
        app.close()
    # An upload has 8 MB and a result 5 MB, so keeping all of either would break these margins.
    assert min(after_upload[-3:]) - max(after_upload[2:6]) < 80
    assert min(after_change[-10:]) - max(after_change[10:30]) < 80
    assert not list(scratch.glob("netexplorer-*"))


def test_the_app_listens_on_loopback_only(server):
    sockets = psutil.Process(server.process.pid).net_connections()
    assert {s.laddr.ip for s in sockets if s.status == psutil.CONN_LISTEN} == {"127.0.0.1"}
