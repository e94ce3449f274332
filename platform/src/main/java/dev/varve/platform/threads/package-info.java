/** Threads: pools of them, their NUMA nodes, and the watching and cancelling of their work. */
@NullMarked
package dev.varve.platform.threads;

import org.jspecify.annotations.NullMarked;
