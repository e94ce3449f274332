"""Times DuckDB and igraph on each day of some payments that are loaded. Prints name=value."""

import sys
import time

import duckdb
import igraph
import numpy

path, threads = sys.argv[1], int(sys.argv[2])
db = duckdb.connect(config={"threads": threads})
db.execute("SET enable_progress_bar = false")
db.execute("CREATE TABLE payments AS SELECT * FROM read_csv(?, types = {'time': 'TIMESTAMP'})", [path])
DAYS = [row[0] for row in db.sql("SELECT DISTINCT time::DATE FROM payments ORDER BY 1").fetchall()]
ONE_DAY = "time >= $day AND time < $day + 1"


def timed(name, *ways):
    """Prints the time of the fastest way to do some work."""
    times = []
    for work in ways:
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    print(f"{name}={min(times):.6f}", flush=True)


def payers_at_once():
    db.sql(
        """SELECT day, arg_max(source, total), max(total)
           FROM (SELECT time::DATE AS day, source, sum(weight) AS total FROM payments GROUP BY ALL)
           GROUP BY day"""
    ).fetchall()


def payers_by_day():
    query = f"SELECT source, sum(weight) FROM payments WHERE {ONE_DAY} GROUP BY 1 ORDER BY 2 DESC LIMIT 1"
    for day in DAYS:
        db.execute(query, {"day": day}).fetchall()


def ranks():
    for day in DAYS:
        db.execute(
            f"CREATE OR REPLACE TEMP TABLE edges AS SELECT DISTINCT source, target FROM payments WHERE {ONE_DAY}",
            {"day": day},
        )
        db.execute(
            """CREATE OR REPLACE TEMP TABLE ids AS SELECT key, row_number() OVER () - 1 AS id
               FROM (SELECT source AS key FROM edges UNION SELECT target FROM edges)"""
        )
        ends = db.sql(
            "SELECT s.id AS s, t.id AS t FROM edges JOIN ids s ON source = s.key JOIN ids t ON target = t.key"
        ).fetchnumpy()
        graph = igraph.Graph(edges=numpy.column_stack((ends["s"], ends["t"])), directed=True)
        db.execute("SELECT key FROM ids WHERE id = ?", [int(numpy.argmax(graph.pagerank()))]).fetchall()


timed("peerdegree", payers_at_once, payers_by_day)
timed("peerpagerank", ranks)
