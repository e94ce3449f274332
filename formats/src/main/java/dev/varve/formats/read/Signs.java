package dev.varve.formats.read;

import dev.varve.formats.Printable;

/** The values of a column named op. */
final class Signs {
  private Signs() {}

  /** Tells whether {@code sign} removes an edge, and refuses it if it does not add one either. */
  static boolean removes(String sign) {
    return switch (sign) {
      case "+", "add" -> false;
      case "-", "remove", "delete" -> true;
      default -> throw Fault.ofRow("the op " + Printable.quote(sign) + " is neither + nor -");
    };
  }
}
