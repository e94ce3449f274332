/**
 * How to run an algorithm, read its result, and write one of your own. An {@link
 * dev.varve.query.Algorithm} sees a {@link dev.varve.query.Graph} and nothing of storage, so the
 * same code runs on every {@link dev.varve.query.Engine}.
 */
@NullMarked
package dev.varve.query;

import org.jspecify.annotations.NullMarked;
