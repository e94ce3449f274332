/**
 * Moves data from tier to tier.
 *
 * <pre>
 * Committer ─▶ log ─ Applier ─▶ buffers ─▶ arenas ─ Compactor ─▶ spills ─ Publisher ─▶ snapshots
 * </pre>
 *
 * Each stage is a step under its own lock, which any thread may take. Background agents normally
 * do, and a stage that runs out of room takes the next one's step itself: that is the
 * back-pressure. With no agents at all the store still works, on its callers' threads, which is how
 * the crash tester runs it.
 *
 * <p>Locks are taken in this order: publisher, committer, pipeline, compactor, ledger, tiers.
 */
@NullMarked
package dev.varve.store;

import org.jspecify.annotations.NullMarked;
