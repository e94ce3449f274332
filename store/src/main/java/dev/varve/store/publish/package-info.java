/**
 * From the hot graph to runs, and from runs to larger ones. Each change is durable in the manifest
 * before readers see it, and before the space of what it replaces is used again.
 */
package dev.varve.store.publish;
