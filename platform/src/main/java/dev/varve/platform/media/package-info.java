/** The media that hold the log and the arenas, and the regions that are made of their extents. */
package dev.varve.platform.media;
