/** The formats that declare their size and number their vertices from 1. */
@NullMarked
package dev.varve.formats.read.numbered;

import org.jspecify.annotations.NullMarked;
