/** Threads: pools of them, their NUMA nodes, and the watching and cancelling of their work. */
package dev.varve.platform.threads;
