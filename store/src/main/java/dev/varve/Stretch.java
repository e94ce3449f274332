package dev.varve;

import java.time.Instant;

/**
 * One of the consecutive ranges that {@link View#stretches} cuts time into.
 *
 * @param to its end, which is not part of it
 * @param whole false if the view's range, window or clock cuts it short
 */
public record Stretch(Instant from, Instant to, boolean whole) {}
