/** Native memory: reaching it, allocating it, and the arrays and lists that are built on it. */
@NullMarked
package dev.varve.platform.memory;

import org.jspecify.annotations.NullMarked;
