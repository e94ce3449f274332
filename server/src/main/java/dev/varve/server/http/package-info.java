/** Requests and answers, with their limits and guards. It knows nothing of graphs. */
@NullMarked
package dev.varve.server.http;

import org.jspecify.annotations.NullMarked;
