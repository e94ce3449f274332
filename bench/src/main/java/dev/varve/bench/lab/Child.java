package dev.varve.bench.lab;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Runs one trial as a process of its own. */
public final class Child {
  private static final long SAMPLE_MILLIS = 20;

  /**
   * What a process did.
   *
   * @param output its standard output and error
   * @param peakResidentBytes sampled, and without shared memory, which is where emulated PMEM is
   */
  public record Outcome(String output, double seconds, long peakResidentBytes) {
    /** Returns the number that follows {@code label} in the output. */
    public double number(String label) {
      Matcher found =
          Pattern.compile(Pattern.quote(label) + "[\\s:=\\[\"]*(\\d[\\d.eE+-]*)").matcher(output);
      if (!found.find()) {
        throw new IllegalStateException("no '" + label + "' in:\n" + output);
      }
      return Double.parseDouble(found.group(1));
    }
  }

  /** The system has ended the process, as it does for lack of memory. */
  public static final class Killed extends IOException {
    private static final long serialVersionUID = 1;
    private static final int STATUS = 128 + 9;

    Killed(String message) {
      super(message);
    }
  }

  /** Looks at a process that is running. */
  public @FunctionalInterface interface Observer {
    void look(long pid) throws IOException;
  }

  private Child() {}

  /** Runs a process to its end, which must be a success. */
  public static Outcome run(ProcessBuilder builder) throws IOException {
    return run(builder, _ -> {});
  }

  /** Does the same, and shows the process to an observer every few milliseconds. */
  public static Outcome run(ProcessBuilder builder, Observer observer) throws IOException {
    Path output = Files.createTempFile("varve-bench", ".txt");
    try {
      long start = System.nanoTime();
      Process process = builder.redirectErrorStream(true).redirectOutput(output.toFile()).start();
      long peak = 0;
      while (!process.waitFor(SAMPLE_MILLIS, TimeUnit.MILLISECONDS)) {
        peak = Math.max(peak, resident(process.pid()));
        observer.look(process.pid());
      }
      Outcome outcome =
          new Outcome(
              new String(Files.readAllBytes(output), UTF_8),
              (System.nanoTime() - start) / 1e9,
              peak);
      if (process.exitValue() == Killed.STATUS) {
        throw new Killed(builder.command() + " was killed:\n" + outcome.output);
      } else if (process.exitValue() != 0) {
        throw new IOException(builder.command() + " failed:\n" + outcome.output);
      }
      return outcome;
    } catch (InterruptedException e) {
      throw new IOException("interrupted", e);
    } finally {
      Files.delete(output);
    }
  }

  /** Returns the most that this process has had resident so far. */
  public static long peakResident() throws IOException {
    return 1024
        * Files.readAllLines(Path.of("/proc/self/status")).stream()
            .filter(line -> line.startsWith("VmHWM:"))
            .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
            .sum();
  }

  public static long resident(long pid) {
    try {
      List<String> status = Files.readAllLines(Path.of("/proc/" + pid + "/status"));
      return 1024
          * status.stream()
              .filter(line -> line.startsWith("RssAnon:") || line.startsWith("RssFile:"))
              .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
              .sum();
    } catch (IOException e) {
      return 0; // It has just ended.
    }
  }
}
