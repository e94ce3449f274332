/** The columns behind a batch, for the modules that fill and read them in bulk. */
@NullMarked
package dev.varve.core.internal;

import org.jspecify.annotations.NullMarked;
