/**
 * What the command and the service share: readings as users type them, and views and results as
 * tables. So both take the same options and have the same columns.
 */
package dev.varve.server.tables;
