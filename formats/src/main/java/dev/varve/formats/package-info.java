/** The rules that keep users' text from acting on a terminal or a spreadsheet. */
@NullMarked
package dev.varve.formats;

import org.jspecify.annotations.NullMarked;
