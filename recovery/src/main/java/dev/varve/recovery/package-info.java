/**
 * What a store is made of on disk, and how it is found again after a crash.
 *
 * <p>One atomically replaced manifest names everything. The order is always: data is durable, then
 * the manifest names it, and only then is the space of what it no longer names used again.
 */
package dev.varve.recovery;
