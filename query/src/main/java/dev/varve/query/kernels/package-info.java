/** The methods behind the built-in algorithms, which are no part of the API. */
package dev.varve.query.kernels;
