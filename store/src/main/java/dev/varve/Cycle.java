package dev.varve;

import java.util.List;

/**
 * A path in time that returns to its start, and repeats no other vertex.
 *
 * @param version that of the view, or for a watch the commit that completed it
 * @param events in the order of the path. In an undirected store each is turned so that it starts
 *     where the one before ends
 */
public record Cycle(long version, List<Event> events) {}
