package dev.varve.cli.process;

import java.util.logging.LogManager;

/** The logging set-up, which the JDK makes only if some library logs: stderr is for the user. */
public final class QuietLibraries {
  /** Leaves every logger without a handler. */
  public QuietLibraries() {
    LogManager.getLogManager().reset();
  }
}
