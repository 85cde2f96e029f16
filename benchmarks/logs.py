"""Logs to measure on: seeded, with heavy-tailed pairs."""

from pathlib import Path

import duckdb
import numpy as np
import pandas as pd

DAYS = 366
MESSAGES_PER_NODE = 100
MESSAGES_PER_PAIR = 14
REPLY_SHARE = 0.3


def message_log(folder: Path, messages: int, seed: int = 0) -> Path:
    """A year of messages in time order, with mail addresses and ISO times; written once."""
    path = folder / f"messages-{messages}-{seed}.csv"
    if path.exists():
        return path
    folder.mkdir(parents=True, exist_ok=True)
    partial = path.with_suffix(".partial")
    with duckdb.connect() as database:
        database.execute("SET enable_progress_bar = false")
        database.register("frame", _messages(np.random.default_rng(seed), messages))
        database.sql(
            """SELECT 'user' || source || '@example.org' AS sender,
                      'user' || target || '@example.org' AS recipient,
                      strftime(TIMESTAMP '2024-01-01' + to_seconds(second),
                               '%Y-%m-%dT%H:%M:%S') AS time
               FROM frame"""
        ).write_csv(str(partial))
    return partial.rename(path)


def teams_of(log: Path, folder: Path) -> Path:
    """A node table that deals the people of a `message_log` into ten teams."""
    people = range(int(log.stem.split("-")[1]) // MESSAGES_PER_NODE)
    path = folder / "teams.csv"
    path.write_text(
        "".join(["id,team\n", *(f"user{at}@example.org,t{at % 10}\n" for at in people)])
    )
    return path


def _messages(rng: np.random.Generator, messages: int) -> pd.DataFrame:
    source, target = _pairs(rng, messages // MESSAGES_PER_NODE, messages // MESSAGES_PER_PAIR)
    pairs = len(source)
    volume = np.minimum(rng.pareto(1.1, pairs) + 1, 5_000)
    counts = rng.multinomial(messages, volume / volume.sum())
    # Each pair talks during its own spell, from a few days to the whole year.
    length = DAYS * 86_400 * 10 ** rng.uniform(-2, 0, pairs)
    start = rng.uniform(0, DAYS * 86_400 - length)
    second = (start.repeat(counts) + rng.random(messages) * length.repeat(counts)).astype(np.int32)
    # One number for each message sorts in a fraction of the memory that its text would take.
    by_name = np.lexsort((target, source))
    key = second * np.int64(pairs) + np.argsort(by_name).repeat(counts)
    key.sort()
    pair = by_name.astype(np.int32)[key % pairs]
    second = (key // pairs).astype(np.int32)
    return pd.DataFrame({"source": source[pair], "target": target[pair], "second": second})


def _pairs(rng: np.random.Generator, nodes: int, pairs: int) -> tuple[np.ndarray, np.ndarray]:
    popularity = rng.lognormal(0, 1, nodes)
    source = rng.choice(nodes, pairs, p=popularity / popularity.sum()).astype(np.int32)
    target = ((source + rng.integers(1, nodes, pairs)) % nodes).astype(np.int32)
    replies = int(pairs * REPLY_SHARE)
    source[-replies:], target[-replies:] = target[:replies], source[:replies]
    return source, target
