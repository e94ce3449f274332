/**
 * The machine. Every durable byte passes through {@link dev.varve.platform.Machine}, so that a
 * simulated one can stand in for it. Native calls are an optimisation: without them, or with {@code
 * -Dvarve.portable=true}, everything here still works.
 */
package dev.varve.platform;
