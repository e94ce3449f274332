/** What a store must hold after a crash, worked out apart from it. */
@NullMarked
package dev.varve.crashtest.model;

import org.jspecify.annotations.NullMarked;
