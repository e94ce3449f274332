package dev.varve.query;

/**
 * How far a run has come.
 *
 * @param rounds how many edgeMaps and listMaps have ended
 * @param done the algorithm's estimate of the share that is done, which rises from 0 to 1
 */
public record Progress(long rounds, double done) {}
