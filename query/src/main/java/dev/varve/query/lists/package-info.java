/**
 * The source of live lists. A graph is a stack of runs, and each run has a layer of added lists for
 * each direction. An edge of a layer is live unless a higher run removes it. A {@link
 * dev.varve.query.lists.ListSource} finds lists, wherever they are, and hands them on in batches;
 * {@link dev.varve.query.lists.Removals} is the one place that knows which edges to skip.
 */
@NullMarked
package dev.varve.query.lists;

import org.jspecify.annotations.NullMarked;
