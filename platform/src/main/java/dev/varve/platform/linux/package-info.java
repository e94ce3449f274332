/** System calls. Everything else works without them, more slowly. */
package dev.varve.platform.linux;
