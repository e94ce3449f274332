/** The columns behind a batch, for the modules that fill and read them in bulk. */
package dev.varve.core.internal;
