package dev.varve.spark;

import java.nio.file.Path;
import org.apache.spark.sql.SparkSession;

/** Spark on loopback, with its files in one directory. */
final class Sessions {
  static final String LOOPBACK = "127.0.0.1";

  private Sessions() {}

  static SparkSession.Builder on(String master, Path directory) {
    return SparkSession.builder()
        .master(master)
        .config("spark.ui.enabled", false)
        .config("spark.driver.host", LOOPBACK)
        .config("spark.driver.bindAddress", LOOPBACK)
        .config("spark.local.dir", directory.resolve("spark").toString())
        .config("spark.sql.warehouse.dir", directory.resolve("warehouse").toString())
        .config("spark.sql.shuffle.partitions", 2);
  }
}
