/**
 * Keeps a result current while edges change. A full run on a stack of runs starts it; from then on
 * the changes gather in an overlay, and each algorithm repairs what they touch. Everything here is
 * by id, on one thread.
 */
package dev.varve.query.standing;
