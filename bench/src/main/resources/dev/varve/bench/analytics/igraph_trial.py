"""Times igraph on an edge list. Prints name=value."""

import statistics
import sys
import time

import igraph

path, directed, source = sys.argv[1], sys.argv[2] == "true", int(sys.argv[3])


def timed(name, work):
    """Repeats the work for two seconds, like Varve's, and prints its median time."""
    times = []
    while sum(times) < 2:
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    print(f"{name}={statistics.median(times):.6f}", flush=True)
    return result


# Like Varve, it has each edge once, and only the vertices that edges name.
graph = igraph.Graph.Read_Edgelist(path, directed=directed).simplify(loops=False)
unnamed = [vertex for vertex, degree in enumerate(graph.degree()) if degree == 0]
graph.delete_vertices(unnamed)
source -= sum(vertex < source for vertex in unnamed)

# Its own generator is faster than Python's, which is the default.
igraph.set_random_number_generator(None)
timed("scc", lambda: igraph.GraphBase.connected_components(graph, "strong"))
timed("personal", lambda: graph.personalized_pagerank(reset_vertices=[source]))
timed("kcore", graph.coreness)
if directed:
    graph.to_undirected("each")
found = timed("leiden", lambda: graph.community_leiden("modularity"))
print(f"modularity={graph.modularity(found.membership):.6f}")
