package dev.varve.cli.process;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import sun.misc.Signal;
import sun.misc.SignalHandler;

/**
 * While this is open, the first SIGTERM or SIGINT asks the command to stop, so that it can close
 * its store and choose its exit status. A second one ends the process at once.
 */
public final class StopSignals implements AutoCloseable {
  /** What a signal has ended. It carries the exit status that shells expect then. */
  public static final class Stopped extends RuntimeException {
    private static final long serialVersionUID = 1;
    public final int status;

    Stopped(Signal signal) {
      status = 128 + signal.getNumber();
    }
  }

  private final Map<Signal, SignalHandler> earlier = new ConcurrentHashMap<>();

  public StopSignals(Consumer<Stopped> stop) {
    for (Signal signal : List.of(new Signal("TERM"), new Signal("INT"))) {
      earlier.put(
          signal,
          Signal.handle(
              signal,
              _ -> {
                close();
                stop.accept(new Stopped(signal));
              }));
    }
  }

  @Override
  public void close() {
    earlier.forEach(Signal::handle);
  }
}
