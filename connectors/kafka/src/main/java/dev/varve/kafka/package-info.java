/**
 * Applies a Kafka topic to a store. The offsets are source positions of the commits that hold the
 * records' edges, so the store alone knows where to go on, and no consumer group is involved. Start
 * at {@link dev.varve.kafka.KafkaIngest}.
 */
package dev.varve.kafka;
