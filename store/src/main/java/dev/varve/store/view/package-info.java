/**
 * Reading. A {@link dev.varve.store.view.Version} pins the runs and generations that hold the graph
 * after one commit, and a view reads it by key. Nothing here changes the store.
 */
package dev.varve.store.view;
