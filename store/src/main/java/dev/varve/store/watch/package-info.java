/**
 * Watches: each takes the durable commits from the log's writer, and has a thread that brings its
 * result up to date.
 */
@NullMarked
package dev.varve.store.watch;

import org.jspecify.annotations.NullMarked;
