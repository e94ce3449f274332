"""Times igraph on a stream of edges, as pairs of 32-bit numbers. Prints name=value."""

import random
import sys
import time

import igraph
import numpy

path, directed, source = sys.argv[1], sys.argv[2] == "true", int(sys.argv[3])


def timed(name, work):
    start = time.perf_counter()
    result = work()
    print(f"{name}={time.perf_counter() - start:.6f}", flush=True)
    return result


# Like Varve, it has each edge once, and only the vertices that edges name.
ends = numpy.fromfile(path, dtype="<u4").reshape(-1, 2)
if not directed:
    ends.sort(axis=1)
ends = numpy.unique(ends.view("<u8")).view("<u4")
named = numpy.zeros(int(ends.max()) + 1, dtype=bool)
named[ends] = True
number = numpy.cumsum(named) - 1
graph = igraph.Graph(n=int(named.sum()), edges=number[ends].reshape(-1, 2), directed=directed)
del ends

# Its own generator is faster than Python's, which is the default.
random.seed(1)
igraph.set_random_number_generator(None)
timed("scc", lambda: igraph.GraphBase.connected_components(graph, "strong"))
timed("personal", lambda: graph.personalized_pagerank(reset_vertices=[int(number[source])]))
timed("kcore", graph.coreness)
if directed:
    graph.to_undirected("each")
found = timed("leiden", lambda: graph.community_leiden("modularity"))
print(f"modularity={graph.modularity(found.membership):.6f}")
