package dev.varve.cli.process;

import java.lang.reflect.Proxy;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/**
 * While this is open, the first SIGTERM or SIGINT asks the command to stop, so that it can close
 * its store and choose its exit status. A second one ends the process at once.
 *
 * <p>{@code sun.misc.Signal} is called by reflection, since javac warns of it and cannot be told
 * not to.
 */
public final class StopSignals implements AutoCloseable {
  private static final Map<String, Integer> NUMBERS = Map.of("INT", 2, "TERM", 15);

  /** What a signal has ended. It carries the exit status that shells expect then. */
  public static final class Stopped extends RuntimeException {
    private static final long serialVersionUID = 1;
    public final int status;

    Stopped(int signal) {
      status = 128 + signal;
    }
  }

  private final Map<String, Object> earlier = new ConcurrentHashMap<>();

  public StopSignals(Consumer<Stopped> stop) {
    NUMBERS.forEach(
        (name, number) -> {
          Object handler =
              Proxy.newProxyInstance(
                  null,
                  new Class<?>[] {type("SignalHandler")},
                  (_, _, _) -> {
                    close();
                    stop.accept(new Stopped(number));
                    return null;
                  });
          earlier.put(name, handle(name, handler));
        });
  }

  @Override
  public void close() {
    earlier.forEach(StopSignals::handle);
  }

  /** Installs a handler, and returns the one that it replaces. */
  private static Object handle(String name, Object handler) {
    Class<?> signal = type("Signal");
    try {
      return signal
          .getMethod("handle", signal, type("SignalHandler"))
          .invoke(null, signal.getConstructor(String.class).newInstance(name), handler);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("cannot handle SIG" + name, e);
    }
  }

  private static Class<?> type(String name) {
    try {
      return Class.forName("sun.misc." + name);
    } catch (ClassNotFoundException e) {
      throw new IllegalStateException(e);
    }
  }
}
