/**
 * The built-in algorithms, and a catalogue of them by name. They use nothing but the public
 * interfaces of {@link dev.varve.query}, so each is also an example.
 */
@NullMarked
package dev.varve.query.algorithms;

import org.jspecify.annotations.NullMarked;
