package dev.varve.query.loops;

import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;

/**
 * Copies the loops that call an algorithm's functions. A call site that has seen three classes no
 * longer inlines any, so each class of function gets a hidden class with its own profile and its
 * own compiled code. A template therefore has no lambdas and no nested classes.
 */
final class Copies {
  private Copies() {}

  static <T> T of(Class<T> loops, Class<? extends T> template) {
    try (InputStream in = template.getResourceAsStream(template.getSimpleName() + ".class")) {
      // Where classes are not files, the loops are shared, and only slower.
      Class<?> copy =
          in == null
              ? template
              : MethodHandles.lookup().defineHiddenClass(in.readAllBytes(), true).lookupClass();
      return loops.cast(copy.getDeclaredConstructor().newInstance());
    } catch (IOException | ReflectiveOperationException e) {
      throw new LinkageError("cannot copy the loops", e);
    }
  }
}
