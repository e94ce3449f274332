package dev.varve.formats.read.table;

import dev.varve.formats.read.plain.PlainLines;

/** The form of some lines: what splits one, and what gives its cells their meaning. */
public record LineForm(PlainLines.Parser parser, RowReader reader) {}
