/**
 * The source of live lists. Each vertex has one list for each direction, in one of the two layers
 * of {@link dev.varve.query.lists.StackLists}. A {@link dev.varve.query.lists.ListSource} finds
 * lists, wherever they are, and hands them on in batches.
 */
package dev.varve.query.lists;
