/**
 * The benchmark. A {@link dev.varve.bench.lab.Suite} measures Varve and its peers in turn, each
 * trial in a fresh process, and reports medians and their ratios. Outside programs are given by
 * path.
 */
@NullMarked
package dev.varve.bench;

import org.jspecify.annotations.NullMarked;
