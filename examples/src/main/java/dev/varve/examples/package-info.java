/** Programs to start from. Each is one file, which {@code java} runs as it is. */
@NullMarked
package dev.varve.examples;

import org.jspecify.annotations.NullMarked;
