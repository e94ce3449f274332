/**
 * The threads of a run. A job is cut into numbered tasks; each worker starts on a share of its own,
 * and then helps with the others'.
 */
package dev.varve.query.parallel;
