/**
 * The DRAM tier of XPGraph (MICRO 2022): each vertex gathers its records in a buffer that doubles
 * from 16 to 256 bytes, so that persistent memory gets them a whole line at a time.
 *
 * <p>Vertices are dealt out to shards by id. A batch of edges is first partitioned by shard; then
 * one thread takes each shard, whose state fits its cache, and needs no atomic instruction.
 */
package dev.varve.buffers;
