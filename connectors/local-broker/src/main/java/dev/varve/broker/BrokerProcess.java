package dev.varve.broker;

import java.io.IOException;
import java.io.OutputStream;
import kafka.Kafka;
import kafka.tools.StorageTool;

/** The broker's process. It ends with its standard input, so it never outlives its parent. */
final class BrokerProcess {
  private static final String CLUSTER = "dmFydmUtdGVzdC1rYWZrYQ";

  private BrokerProcess() {}

  public static void main(String[] args) {
    Thread.ofPlatform().daemon().start(BrokerProcess::haltWithParent);
    String[] format = {"format", "--ignore-formatted", "-t", CLUSTER, "-c", args[0]};
    int status = StorageTool.execute(format, System.out);
    if (status != 0) {
      System.exit(status);
    }
    Kafka.main(args);
  }

  private static void haltWithParent() {
    try {
      System.in.transferTo(OutputStream.nullOutputStream());
    } catch (IOException e) {
      // The parent is gone either way.
    }
    Runtime.getRuntime().halt(0);
  }
}
