package dev.varve.store.publish;

import dev.varve.chunkstore.write.RunBuilder;
import dev.varve.platform.Machine;
import dev.varve.platform.health.Counters;
import dev.varve.platform.health.Health;

/** What the stages that write runs all work with. */
public record Works(
    ColdTier cold,
    KeyIndexer indexer,
    RunBuilder builder,
    Machine machine,
    Health health,
    Counters counters) {}
