/** What a run leaves behind: values by key, which outlive the runs that they were found on. */
@NullMarked
package dev.varve.query.result;

import org.jspecify.annotations.NullMarked;
