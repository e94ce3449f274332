/**
 * Reads graph files as people have them into batches.
 *
 * <p>{@link dev.varve.formats.read.EdgeReader} is the way in. It takes parts from {@code unpack},
 * and {@code detect} picks a source for each: from {@code table}, {@code numbered}, {@code
 * document}, {@code json} or {@code binary}. The source hands its rows to the sink in {@code rows},
 * which fills the batch.
 */
package dev.varve.formats.read;
