/**
 * The loops that call an algorithm's functions, which all engines share. They take the lists that a
 * source yields, see to it that no two threads gather for one target at once, and build the next
 * frontier. Each class of function gets its own compiled copy of them.
 */
package dev.varve.query.loops;
