package dev.varve.cli.process;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Makes SIGTERM and SIGINT the ordinary end of a command that has no other: it closes its store,
 * however long that takes, and exits with 0, which a shutdown hook cannot arrange. A second signal
 * ends the process at once.
 *
 * <p>{@code sun.misc.Signal} is reached by reflection, since naming it draws a compiler warning
 * that cannot be suppressed.
 */
public final class StopSignals implements AutoCloseable {
  private final Runnable stop;
  private final Method handle;
  private final Map<Object, Object> earlierHandlers = new ConcurrentHashMap<>();

  public StopSignals(Runnable stop) {
    this.stop = stop;
    try {
      Class<?> signalType = Class.forName("sun.misc.Signal");
      Class<?> handlerType = Class.forName("sun.misc.SignalHandler");
      handle = signalType.getMethod("handle", signalType, handlerType);
      Runnable action = this::signalled;
      MethodHandle run =
          MethodHandles.lookup().bind(action, "run", MethodType.methodType(void.class));
      Object handler =
          MethodHandleProxies.asInterfaceInstance(
              handlerType, MethodHandles.dropArguments(run, 0, signalType));
      for (String name : List.of("TERM", "INT")) {
        Object signal = signalType.getConstructor(String.class).newInstance(name);
        earlierHandlers.put(signal, handle.invoke(null, signal, handler));
      }
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("this JVM does not hand over its signals", e);
    }
  }

  private void signalled() {
    close();
    stop.run();
  }

  @Override
  public void close() {
    try {
      for (Map.Entry<Object, Object> earlier : earlierHandlers.entrySet()) {
        handle.invoke(null, earlier.getKey(), earlier.getValue());
      }
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("this JVM does not take its signals back", e);
    }
  }
}
