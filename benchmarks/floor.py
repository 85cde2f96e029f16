"""The floor: DuckDB only groups a log by pair and day. Usage: python -m benchmarks.floor LOG"""

import sys

import duckdb

if __name__ == "__main__":
    cells = "SELECT sender, recipient, time::DATE, count(*) AS n FROM read_csv(?) GROUP BY ALL"
    print(duckdb.execute(f"SELECT count(*), sum(n) FROM ({cells})", [sys.argv[1]]).fetchone())
