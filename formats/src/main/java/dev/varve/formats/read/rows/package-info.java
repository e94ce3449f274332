/** What the sources of all formats share: the way from a row to the updates of a batch. */
package dev.varve.formats.read.rows;
