package dev.varve.store.commit;

import java.util.function.LongConsumer;

/**
 * What the keys of a store may take.
 *
 * @param maxVertices how many ids fit
 * @param refuse throws with the reason if a number of ids does not
 * @param textInMemory how much text stays in memory before it is read from its file
 * @param maxText how much text there may be in all
 */
public record KeyBudget(int maxVertices, LongConsumer refuse, long textInMemory, long maxText) {}
