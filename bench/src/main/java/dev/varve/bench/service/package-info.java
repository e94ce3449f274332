/** The suites of the service, and the soaks. */
@NullMarked
package dev.varve.bench.service;

import org.jspecify.annotations.NullMarked;
