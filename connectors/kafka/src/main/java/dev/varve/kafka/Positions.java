package dev.varve.kafka;

/** The names of a topic's source positions in the store. No topic's name has a slash. */
record Positions(String topic) {
  /** The offset of the next record to apply. */
  String offset(int partition) {
    return prefix() + partition;
  }

  /** Which topic of this name the offsets belong to. */
  String identity() {
    return prefix() + "identity";
  }

  /** How many bad records were ever skipped. */
  String skipped() {
    return prefix() + "skipped";
  }

  String prefix() {
    return "kafka/" + topic + "/";
  }
}
