/** System calls. Everything else works without them, more slowly. */
@NullMarked
package dev.varve.platform.linux;

import org.jspecify.annotations.NullMarked;
