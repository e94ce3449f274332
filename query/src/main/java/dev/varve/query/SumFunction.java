package dev.varve.query;

/**
 * An edge function whose {@code gather} adds up, so that the engine may add a target's values first
 * and gather their sum. That is several times as fast.
 */
public interface SumFunction extends EdgeFunction {}
