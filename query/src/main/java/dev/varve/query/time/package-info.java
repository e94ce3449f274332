/** Searches along events whose times rise: paths and cycles in time. */
package dev.varve.query.time;
