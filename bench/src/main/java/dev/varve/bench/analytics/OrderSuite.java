package dev.varve.bench.analytics;

import dev.varve.SnapshotOptions;
import dev.varve.Varve;
import dev.varve.bench.lab.EdgeList;
import dev.varve.bench.lab.Figures;
import dev.varve.bench.lab.Lab;
import dev.varve.bench.lab.Spread;
import dev.varve.bench.lab.Table;
import dev.varve.core.Order;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The order that {@code auto} chooses for each graph, beside those that a user can name. */
public final class OrderSuite {

  private static final double MOST_BEHIND = 1.1;

  private OrderSuite() {}

  public static void run(Lab lab, Table table) throws IOException {
    lab.forEachGraph(graph -> measure(lab, table, graph));
  }

  /** Writes a store with a snapshot in each order, named after it. Returns what auto chose. */
  static Order prepare(EdgeList graph, Path directory, List<Order> orders) {
    try (Varve store = graph.load(AnalyticsTrial.store(directory), graph.edges().length)) {
      store.snapshot().close();
      Order chosen = store.status().order();
      for (Order order : orders) {
        graph.snapshot(store, order.name(), SnapshotOptions.defaults().order(order).full(true));
      }
      return chosen;
    }
  }

  /**
   * An order's figure is the geometric mean of the kernels' times. Triangles go by degree anyway.
   */
  private static void measure(Lab lab, Table table, EdgeList graph) throws IOException {
    List<Order> orders = Stream.of(Order.values()).filter(order -> order != Order.AUTO).toList();
    Path directory = lab.onDisk();
    Order chosen = prepare(graph, directory, orders);
    List<String> options =
        List.of("--at", orders.stream().map(Order::name).collect(Collectors.joining(",")));
    List<Figures> kernels = new ArrayList<>();
    for (Kernel kernel : lab.kernels()) {
      if (kernel != Kernel.TRIANGLES) {
        kernels.add(AnalyticsTrial.measure(lab, directory, kernel, graph, options));
      }
    }
    StringJoiner others = new StringJoiner(", ");
    double behind = 1;
    for (Order order : orders) {
      double ratio =
          Spread.geometricMean(
                  kernels.stream().map(each -> each.ratio(order.name(), chosen.name())).toList())
              .median();
      others.add(Table.format("`%s` %.2f", name(order), ratio));
      behind = Math.max(behind, 1 / ratio);
    }
    table.atMost(
        graph.name(),
        "`auto` chose `" + name(chosen) + "`",
        "time with " + others,
        behind,
        MOST_BEHIND);
  }

  private static String name(Order order) {
    return order.name().toLowerCase(Locale.ROOT);
  }
}
