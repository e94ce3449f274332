/**
 * A Spark data source that reads the snapshots of one or more stores as one table.
 *
 * <p>The driver pins a version of each store ({@code StorePart}) and cuts it into slices by vertex
 * id, or by time if events are read. Ids outlive merges, which runs and ranks do not, so each task
 * reads whichever runs hold that version when it starts. Nobody takes a lock or writes to a store.
 */
@NullMarked
package dev.varve.spark;

import org.jspecify.annotations.NullMarked;
