/** The formats that describe a whole graph, with its vertices apart from its edges. */
package dev.varve.formats.read.document;
