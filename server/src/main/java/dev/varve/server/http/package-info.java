/** Requests and answers, with their limits and guards. It knows nothing of graphs. */
package dev.varve.server.http;
