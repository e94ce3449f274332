package dev.varve;

import java.time.Duration;
import java.time.Instant;
import java.util.List;

/**
 * How many events a view has in each of some equal steps of time, with the removals. Unless a
 * reading filters them, that takes no pass over the events, and those of removed vertices count
 * too.
 *
 * @param start that of the first step
 */
public record Timeline(Instant start, Duration step, List<Long> events) {}
