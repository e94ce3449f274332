/** The methods behind the built-in algorithms, which are no part of the API. */
@NullMarked
package dev.varve.query.kernels;

import org.jspecify.annotations.NullMarked;
