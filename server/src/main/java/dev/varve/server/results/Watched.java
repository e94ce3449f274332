package dev.varve.server.results;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.varve.server.http.Call;
import dev.varve.server.http.Reply;
import java.util.Optional;

/** A watch as clients see it. */
public sealed interface Watched permits ServedWatch, ServedCycles {
  String id();

  /** Returns its id, its algorithm and how far it has come. */
  ObjectNode describe();

  /** Returns how many commits it has yet to cover. */
  long lag();

  /** Answers with the part of what it has found that a request asks for. */
  Reply read(Call call);

  /** Answers with server-sent events. */
  Reply follow(Call call);

  /** Returns the top entries, if it has any. */
  default Optional<ObjectNode> leaders() {
    return Optional.empty();
  }

  /** Ends it for the clients. */
  void close();
}
