/** The formats that declare their size and number their vertices from 1. */
package dev.varve.formats.read.numbered;
