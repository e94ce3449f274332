/** What the user says of an input before it is read. */
@NullMarked
package dev.varve.formats.read.options;

import org.jspecify.annotations.NullMarked;
