package dev.varve.platform.linux;

import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.SymbolLookup;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.MethodHandle;
import java.util.Arrays;

/** Whether native calls are on, and how they are linked. */
public final class Native {
  private static final String ARCHITECTURE = System.getProperty("os.arch", "");

  static final boolean X86 = ARCHITECTURE.equals("amd64");

  /** True on 64-bit Linux, unless {@code -Dvarve.portable=true} switches native calls off. */
  public static final boolean AVAILABLE =
      System.getProperty("os.name", "").equals("Linux")
          && (X86 || ARCHITECTURE.equals("aarch64"))
          && !Boolean.getBoolean("varve.portable");

  private Native() {}

  /**
   * Links a function as if it took and returned only 64-bit integers, which is how both supported
   * processors pass integers and pointers. Few shapes mean little work at start-up.
   */
  public static MethodHandle link(
      SymbolLookup library, String name, int arguments, Linker.Option... options) {
    MemoryLayout[] layouts = new MemoryLayout[arguments];
    Arrays.fill(layouts, ValueLayout.JAVA_LONG);
    return Linker.nativeLinker()
        .downcallHandle(
            library.findOrThrow(name),
            FunctionDescriptor.of(ValueLayout.JAVA_LONG, layouts),
            options);
  }

  /** Wraps what a downcall is declared to throw but never does. */
  public static LinkageError failure(Throwable cause) {
    return new LinkageError("a native call failed", cause);
  }
}
