/**
 * The circular log, where a commit becomes durable. It knows frames, not what they say.
 *
 * <p>Positions only grow, and the ring holds the last {@code capacity} bytes of them. Each opening
 * of a store starts a log with a new id, which is part of every checksum along with the position,
 * so nothing from an earlier lap or an earlier crash passes as new.
 */
package dev.varve.log;
