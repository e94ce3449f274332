package dev.varve;

import java.time.Duration;
import java.time.Instant;
import java.util.List;

/**
 * How many events a view has in each of some equal steps of time, with the removals. That takes a
 * pass over the events only if a reading filters them, or if vertices have been removed.
 *
 * @param start that of the first step
 */
public record Timeline(Instant start, Duration step, List<Long> events) {}
