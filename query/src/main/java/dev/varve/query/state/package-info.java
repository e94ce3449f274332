/**
 * Vertex state: columns, sets of vertices, and the budget that they come from. Users' code holds
 * these objects, so no use of them, however late or racy, can reach memory that is gone.
 */
package dev.varve.query.state;
