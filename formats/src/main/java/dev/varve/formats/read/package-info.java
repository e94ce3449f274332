/**
 * Reads graph files as people have them into batches.
 *
 * <p>{@link dev.varve.formats.read.EdgeReader} is the way in. {@code Parts} unpacks directories,
 * archives and compression; {@code Detection} picks a {@code RowSource} for each part by its
 * content; the source hands its rows to the {@code EdgeSink}, which fills the batch.
 */
@NullMarked
package dev.varve.formats.read;

import org.jspecify.annotations.NullMarked;
