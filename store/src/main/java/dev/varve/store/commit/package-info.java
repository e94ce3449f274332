/** From a caller's batch to a durable frame of the log. */
package dev.varve.store.commit;
