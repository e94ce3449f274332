/** Running an algorithm, once or after each periodic snapshot. */
@NullMarked
package dev.varve.cli.analysis;

import org.jspecify.annotations.NullMarked;
