"""Seeded message logs for the benchmarks: heavy-tailed pairs, mail addresses, ISO times."""

from pathlib import Path

import duckdb
import numpy as np
import pandas as pd

DAYS = 366
MESSAGES_PER_NODE = 100
MESSAGES_PER_PAIR = 14
REPLY_SHARE = 0.3


def message_log(folder: Path, messages: int, seed: int = 0) -> Path:
    """A year of messages in time order; written once, then reused."""
    path = folder / f"messages-{messages}-{seed}.csv"
    if path.exists():
        return path
    rng = np.random.default_rng(seed)
    source, target = _pairs(rng, messages // MESSAGES_PER_NODE, messages // MESSAGES_PER_PAIR)
    volume = np.minimum(rng.pareto(1.1, len(source)) + 1, 5_000)
    pair = np.repeat(np.arange(len(source)), rng.multinomial(messages, volume / volume.sum()))
    # Each pair talks during its own spell, from a few days to the whole year.
    length = DAYS * 86_400 * 10 ** rng.uniform(-2, 0, len(source))
    start = rng.uniform(0, DAYS * 86_400 - length)
    second = (start[pair] + rng.random(messages) * length[pair]).astype(np.int32)
    frame = pd.DataFrame({"source": source[pair], "target": target[pair], "second": second})
    partial = path.with_suffix(".partial")
    with duckdb.connect() as database:
        database.register("frame", frame)
        database.sql(
            """SELECT 'user' || source || '@example.org' AS sender,
                      'user' || target || '@example.org' AS recipient,
                      strftime(TIMESTAMP '2024-01-01' + to_seconds(second),
                               '%Y-%m-%dT%H:%M:%S') AS time
               FROM frame ORDER BY second, source, target"""
        ).write_csv(str(partial))
    return partial.rename(path)


def _pairs(rng: np.random.Generator, nodes: int, pairs: int) -> tuple[np.ndarray, np.ndarray]:
    popularity = rng.lognormal(0, 1, nodes)
    source = rng.choice(nodes, pairs, p=popularity / popularity.sum()).astype(np.int32)
    target = ((source + rng.integers(1, nodes, pairs)) % nodes).astype(np.int32)
    replies = int(pairs * REPLY_SHARE)
    source[-replies:], target[-replies:] = target[:replies], source[:replies]
    return source, target
