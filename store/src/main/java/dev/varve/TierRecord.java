package dev.varve;

import dev.varve.core.Key;

/** One stored record of a vertex: it adds the edge to {@code neighbor}, or it removes it. */
public record TierRecord(Tier tier, Key neighbor, double weight, boolean removes) {}
