/**
 * Watches: each takes the durable commits from the log's writer, and has a thread that brings its
 * result up to date.
 */
package dev.varve.store.watch;
