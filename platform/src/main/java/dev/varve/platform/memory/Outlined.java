package dev.varve.platform.memory;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.UndeclaredThrowableException;

/**
 * Runs a loop as a compiled method of its own. The compiler inlines no deeper than fifteen calls,
 * and an access to {@link Memory} may take eight. A loop that is inlined far down in an engine
 * therefore makes a call for each access, and takes several times as long.
 */
public final class Outlined {
  /** The compiler sees through a handle only if it is a constant, so this field is not final. */
  @SuppressWarnings({"NonFinalStaticField", "FieldCanBeFinal"})
  private static MethodHandle run = handle();

  private Outlined() {}

  public static void run(Runnable loop) {
    try {
      run.invokeExact(loop);
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable checked) {
      throw new UndeclaredThrowableException(checked);
    }
  }

  private static MethodHandle handle() {
    try {
      return MethodHandles.publicLookup()
          .findVirtual(Runnable.class, "run", MethodType.methodType(void.class));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Runnable has no run()", e);
    }
  }
}
