/** What a run leaves behind: values by key, which outlive the runs that they were found on. */
package dev.varve.query.result;
