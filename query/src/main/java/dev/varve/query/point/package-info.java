/**
 * A source that reads one vertex at a time from a graph that is not all in runs. An algorithm that
 * looks at few lists is done long before a run could be written for it.
 */
package dev.varve.query.point;
