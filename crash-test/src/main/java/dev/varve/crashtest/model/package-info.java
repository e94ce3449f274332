/** What a store must hold after a crash, worked out apart from it. */
package dev.varve.crashtest.model;
