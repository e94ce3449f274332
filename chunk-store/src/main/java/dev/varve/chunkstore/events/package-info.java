/** Events: how a layer has them, which of them a reading selects, and the edges that they make. */
package dev.varve.chunkstore.events;
