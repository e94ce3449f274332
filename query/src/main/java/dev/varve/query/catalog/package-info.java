/** The built-in algorithms by name, as the command and the service offer them. */
@NullMarked
package dev.varve.query.catalog;

import org.jspecify.annotations.NullMarked;
