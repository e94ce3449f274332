/** From a caller's batch to a durable frame of the log. */
@NullMarked
package dev.varve.store.commit;

import org.jspecify.annotations.NullMarked;
