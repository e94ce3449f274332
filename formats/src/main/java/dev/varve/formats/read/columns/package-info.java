/** Which columns or members are the ends, the weight and the op, in any format that names them. */
@NullMarked
package dev.varve.formats.read.columns;

import org.jspecify.annotations.NullMarked;
