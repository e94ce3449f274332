/**
 * Views and results as tables. The command writes its own with these, so both have the same
 * columns.
 */
@NullMarked
package dev.varve.server.tables;

import org.jspecify.annotations.NullMarked;
