/** What the user says of an input before it is read. */
package dev.varve.formats.read.options;
