/**
 * A store as an HTTP service. {@link dev.varve.server.Service} puts it together; {@code Routes} is
 * the table of what it answers, and {@code Dispatcher} the way of every request: past the {@code
 * AccessControl} and the {@code RequestLimiter}, to its route.
 */
package dev.varve.server;
