/**
 * Gives each key a dense id. Removing a vertex retires its id, and the key gets a new one when it
 * is named again. All of this is four append-only streams, so a version of the keys is just four
 * lengths: a {@link dev.varve.keys.KeyMark}.
 *
 * <p>An id holds for an epoch. The next epoch starts with a {@link dev.varve.keys.KeyCopy} that
 * leaves the retired ids out.
 */
package dev.varve.keys;
