package dev.varve.cli.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.formats.Printable;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.UncheckedIOException;

/**
 * The standard streams. Results go to {@code out}; summaries, progress and errors to {@code err}.
 * Whoever writes to {@code out} from several threads holds its lock.
 */
public record Console(
    InputStream in,
    OutputStream out,
    PrintStream err,
    boolean outIsTerminal,
    boolean errIsTerminal) {
  /**
   * The program that read the results has all it wants, as {@code head} does. That is no failure.
   */
  public static final class ReaderLeft extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  /** Returns the process's streams. The launcher says which of them are terminals. */
  public static Console system() {
    return new Console(
        new FileInputStream(FileDescriptor.in),
        new FileOutputStream(FileDescriptor.out),
        new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8),
        Boolean.getBoolean("varve.stdout.terminal"),
        Boolean.getBoolean("varve.stderr.terminal"));
  }

  /** Returns the same streams, for work that shows no progress. */
  Console withoutBars() {
    return new Console(in, out, err, outIsTerminal, false);
  }

  /** Writes a line of results at once. */
  public void println(String line) {
    try {
      synchronized (out) {
        out.write((line + "\n").getBytes(UTF_8));
        out.flush();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Tells the user something, in one line without control characters. */
  public void tell(String line) {
    // On a terminal, a progress bar may be on the line.
    err.print((errIsTerminal ? ProgressMeter.CLEAR_LINE : "") + Printable.of(line) + "\n");
  }

  public void trace(Throwable failure) {
    PrintWriter trace = new PrintWriter(err, false, err.charset());
    failure.printStackTrace(trace);
    trace.flush();
  }
}
