package dev.varve.core;

/** The store, vertex or snapshot that was asked for does not exist. */
public final class NotFoundException extends BadInputException {
  private static final long serialVersionUID = 1;

  /** Creates a refusal whose message names what is missing. */
  public NotFoundException(String message) {
    super(message);
  }

  /** Returns the refusal for a key that names no vertex. */
  public static NotFoundException vertex(Key key) {
    return new NotFoundException("no vertex has the key '" + key + "'");
  }
}
