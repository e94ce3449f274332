/** The rules that keep users' text from acting on a terminal or a spreadsheet. */
package dev.varve.formats;
