/**
 * Results on the heap, by id. They share the pages that do not differ, so a watch has one for each
 * version at the cost of what changed, and two are compared at that cost too.
 */
package dev.varve.query.table;
