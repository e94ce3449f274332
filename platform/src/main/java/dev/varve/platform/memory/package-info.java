/** Native memory: reaching it, allocating it, and the arrays and lists that are built on it. */
package dev.varve.platform.memory;
