/**
 * The Leiden method for communities. Like the other algorithms, it uses only the public interfaces.
 */
@NullMarked
package dev.varve.query.leiden;

import org.jspecify.annotations.NullMarked;
