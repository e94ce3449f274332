/** The algorithms that clients ask for, as jobs, on a schedule or as watches, and their results. */
package dev.varve.server.results;
