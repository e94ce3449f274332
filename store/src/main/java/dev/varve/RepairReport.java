package dev.varve;

import java.util.List;

/**
 * What a repair saved.
 *
 * @param version the version of the damaged store that the copy was taken from
 * @param damage what was found damaged
 * @param losses what the copy lacks or may lack, a sentence each; empty if it is whole
 */
public record RepairReport(
    long version, long vertices, long edges, List<String> damage, List<String> losses) {}
