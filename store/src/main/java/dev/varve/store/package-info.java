/**
 * Opens a store, and joins its stages behind the public API.
 *
 * <pre>
 * Committer ─▶ log ─ HotWriter ─▶ buffers ─▶ arenas ─ Compactor ─▶ spills ─ Publisher ─▶ snapshots
 * </pre>
 *
 * Each stage is a step under its own lock, which any thread may take. Background agents normally
 * do, and a stage that runs out of room takes the next one's step itself: that is the
 * back-pressure. With no agents at all the store still works, on its callers' threads, which is how
 * the crash tester runs it.
 *
 * <p>Locks are taken in this order: publisher, group commit, compactor, hot writer, cold tier,
 * ledger.
 */
package dev.varve.store;
