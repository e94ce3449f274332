package dev.varve.server.http;

import dev.varve.core.BadInputException;
import dev.varve.core.DiskFullException;
import dev.varve.core.NotFoundException;
import dev.varve.core.TooLargeException;
import dev.varve.core.VarveException;
import java.util.concurrent.CancellationException;

/** A request that is not carried out, with the status that says why. */
public final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1;

  public final int status;

  public Refusal(int status, String message) {
    super(message, null, false, false);
    this.status = status;
  }

  /** Returns what a client is told of a failure. */
  public static Refusal of(Throwable failure) {
    return switch (failure) {
      case Refusal refusal -> refusal;
      case NotFoundException e -> new Refusal(404, e.getMessage());
      case TooLargeException e -> new Refusal(413, e.getMessage());
      case BadInputException e -> new Refusal(400, e.getMessage());
      case DiskFullException e -> new Refusal(507, e.getMessage());
      case CancellationException e -> new Refusal(499, String.valueOf(e.getMessage()));
      case VarveException e -> new Refusal(500, e.getMessage());
      default -> new Refusal(500, "unexpected " + failure);
    };
  }

  @Override
  public String getMessage() {
    return String.valueOf(super.getMessage());
  }
}
