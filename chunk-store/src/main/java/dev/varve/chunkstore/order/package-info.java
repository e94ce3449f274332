/** Chooses the ranks of a base run. */
package dev.varve.chunkstore.order;
