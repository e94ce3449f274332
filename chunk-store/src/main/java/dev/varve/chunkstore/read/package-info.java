/** A reading of one version: which layers make up its graph, and how that becomes runs. */
@NullMarked
package dev.varve.chunkstore.read;

import org.jspecify.annotations.NullMarked;
