/** The built-in algorithms by name, as the command and the service offer them. */
package dev.varve.query.catalog;
