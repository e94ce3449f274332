/** A real Kafka broker on loopback, started from its jars. It is no part of a release. */
@NullMarked
package dev.varve.broker;

import org.jspecify.annotations.NullMarked;
