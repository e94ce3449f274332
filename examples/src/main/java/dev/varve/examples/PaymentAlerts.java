package dev.varve.examples;

import dev.varve.Options;
import dev.varve.Varve;
import dev.varve.Watch;
import dev.varve.core.Batch;
import dev.varve.core.Combine;
import dev.varve.core.Key;
import dev.varve.query.Result;
import dev.varve.query.algorithms.Components;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/**
 * Streams payments through a window of one hour, and raises an alert when a chain of them connects
 * two flagged accounts. Its one argument is the store's directory.
 */
public final class PaymentAlerts {
  private static final List<Key> FLAGGED = List.of(Key.of("acct-17"), Key.of("acct-42"));

  private record Payment(String time, String payer, String payee, double amount) {}

  private static final List<Payment> PAYMENTS =
      List.of(
          new Payment("09:00", "acct-17", "acct-03", 900),
          new Payment("09:10", "acct-08", "acct-42", 450),
          new Payment("09:20", "acct-05", "acct-06", 20),
          new Payment("09:35", "acct-03", "acct-08", 880),
          new Payment("09:50", "acct-08", "acct-42", 420),
          new Payment("10:05", "acct-06", "acct-05", 35),
          new Payment("10:15", "acct-17", "acct-08", 700));

  private PaymentAlerts() {}

  public static void main(String[] args) throws InterruptedException {
    Options options = Options.defaults().combine(Combine.SUM).window(Duration.ofHours(1));
    try (Varve store = Varve.open(Path.of(args[0]), options);
        Watch groups = store.watch(new Components())) {
      boolean wereConnected = false;
      for (Payment payment : PAYMENTS) {
        Instant time = Instant.parse("2024-05-31T" + payment.time() + ":00Z");
        long version =
            store.commit(
                new Batch().at(time).add(payment.payer(), payment.payee(), payment.amount()));
        try (Result result = groups.await(version)) {
          if (connects(result) != wereConnected) {
            wereConnected = !wereConnected;
            System.out.println(
                payment.time()
                    + (wereConnected ? " ALERT: connected " : " no longer connected ")
                    + FLAGGED);
          }
        }
      }
    }
  }

  /** An account with no payment in the window is no vertex. */
  private static boolean connects(Result groups) {
    return FLAGGED.stream().allMatch(groups::contains)
        && FLAGGED.stream().map(account -> groups.get(account).label()).distinct().count() == 1;
  }
}
