package dev.varve.examples;

import dev.varve.Cycle;
import dev.varve.CycleQuery;
import dev.varve.CycleWatch;
import dev.varve.Event;
import dev.varve.Options;
import dev.varve.Varve;
import dev.varve.Watch;
import dev.varve.core.Batch;
import dev.varve.core.Combine;
import dev.varve.core.Direction;
import dev.varve.core.Reading;
import dev.varve.query.Result;
import dev.varve.query.RunOptions;
import dev.varve.query.algorithms.Degree;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/**
 * Streams payments through a window of one hour. It raises an alert when money comes back in a
 * ring, and while an account has paid more than a limit. Its one argument is the store's directory.
 */
public final class PaymentAlerts {
  private static final double LIMIT = 1000;

  private record Payment(String time, String payer, String payee, double amount) {}

  /** The payment of 09:20 arrives late, and completes a ring in its middle. */
  private static final List<Payment> PAYMENTS =
      List.of(
          new Payment("09:00", "acct-17", "acct-03", 900),
          new Payment("09:10", "acct-17", "acct-42", 450),
          new Payment("09:35", "acct-08", "acct-17", 850),
          new Payment("09:20", "acct-03", "acct-08", 880),
          new Payment("10:05", "acct-06", "acct-05", 35));

  private PaymentAlerts() {}

  public static void main(String[] args) throws InterruptedException {
    Options options = Options.defaults().combine(Combine.SUM).window(Duration.ofHours(1));
    try (Varve store = Varve.open(Path.of(args[0]), options);
        CycleWatch rings =
            store.watchCycles(CycleQuery.upTo(4), Reading.all(), PaymentAlerts::printRing);
        Watch spenders =
            store.watch(
                new Degree(Direction.OUT).usingWeights(), RunOptions.defaults().above(LIMIT))) {
      Result last = spenders.result();
      for (Payment payment : PAYMENTS) {
        Instant time = Instant.parse("2024-05-31T" + payment.time() + ":00Z");
        long version =
            store.commit(
                new Batch().at(time).add(payment.payer(), payment.payee(), payment.amount()));
        rings.await(version, Duration.ofMinutes(1));
        try (Result before = last) {
          last = spenders.await(version);
          last.changesSince(before)
              .forEach(
                  over ->
                      System.out.println(
                          "ALERT: " + over.vertex() + " has paid " + over.text() + " in an hour"),
                  under -> System.out.println(under + " is within the limit again"));
        }
      }
      last.close();
    }
  }

  private static void printRing(Cycle ring) {
    System.out.println(
        "ALERT: a ring through " + ring.events().stream().map(Event::source).toList());
  }
}
