/** Records by vertex id, which runs are built from, and what takes them. */
package dev.varve.chunkstore.history;
