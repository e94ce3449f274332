/**
 * Gives each key a permanent, dense id. Removing a vertex retires its id, and the key gets a new
 * one when it is named again. All of this is four append-only streams, so a version of the keys is
 * just four lengths: a {@link dev.varve.keys.KeyMark}.
 */
@NullMarked
package dev.varve.keys;

import org.jspecify.annotations.NullMarked;
