/** A JSON value for each edge or change. */
package dev.varve.formats.read.json;
