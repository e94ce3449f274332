/**
 * The Leiden method for communities. Like the other algorithms, it uses only the public interfaces.
 */
package dev.varve.query.leiden;
