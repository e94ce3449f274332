/** Keys, batches of updates, errors and limits: what a program needs to talk to a store. */
@NullMarked
package dev.varve.core;

import org.jspecify.annotations.NullMarked;
