/** What all suites work with: inputs, processes, figures and tables. */
@NullMarked
package dev.varve.bench.lab;

import org.jspecify.annotations.NullMarked;
