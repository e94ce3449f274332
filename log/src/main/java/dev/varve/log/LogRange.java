package dev.varve.log;

/** The frames of a log between two positions. */
public record LogRange(LogReader reader, long start, long end) {}
