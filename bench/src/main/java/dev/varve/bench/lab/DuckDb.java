package dev.varve.bench.lab;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;

/** A database of DuckDB's, through its JDBC driver. */
public final class DuckDb implements AutoCloseable {
  private final Connection connection;

  /** Opens the database in a file. */
  public DuckDb(Path file, int threads) throws IOException {
    try {
      connection = DriverManager.getConnection("jdbc:duckdb:" + file);
    } catch (SQLException e) {
      throw new IOException(e);
    }
    run("SET threads = " + threads);
  }

  /** Returns a file's name as a string of SQL. */
  public static String quoted(Path file) {
    return "'" + file.toString().replace("'", "''") + "'";
  }

  /** Runs statements, and returns the seconds that they took. */
  public double run(String sql) throws IOException {
    long start = System.nanoTime();
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    } catch (SQLException e) {
      throw new IOException(e);
    }
    return (System.nanoTime() - start) / 1e9;
  }

  /** Returns the first column of a query's rows. */
  public List<String> column(String sql) throws IOException {
    try (Statement statement = connection.createStatement();
        ResultSet rows = statement.executeQuery(sql)) {
      List<String> values = new ArrayList<>();
      while (rows.next()) {
        values.add(rows.getString(1));
      }
      return values;
    } catch (SQLException e) {
      throw new IOException(e);
    }
  }

  @Override
  public void close() throws IOException {
    try {
      connection.close();
    } catch (SQLException e) {
      throw new IOException(e);
    }
  }
}
