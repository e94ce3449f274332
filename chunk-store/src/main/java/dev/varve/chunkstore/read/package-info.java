/** A reading of one version: which layers make up its graph, and how that becomes runs. */
package dev.varve.chunkstore.read;
