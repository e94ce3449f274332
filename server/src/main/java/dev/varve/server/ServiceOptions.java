package dev.varve.server;

import dev.varve.Cycle;
import dev.varve.Watch;
import dev.varve.core.BadInputException;
import dev.varve.core.Reading;
import dev.varve.formats.read.options.TimeOptions;
import dev.varve.query.Algorithm;
import dev.varve.query.Result;
import dev.varve.query.RunOptions;
import dev.varve.server.http.Pem;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** How to serve a store. Each setter returns this object. */
public final class ServiceOptions {
  private static final int MOST_REQUESTS = 1 << 16;

  /** What each scheduled round runs. */
  public record Analysis(String name, Algorithm algorithm, RunOptions options, Reading reading) {}

  /** The watch that stands in for a schedule. */
  public record Followed(String name, Watch watch) {}

  public final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  public String host = "127.0.0.1";
  int port;
  public List<String> allowedHosts = List.of();
  public @Nullable String token;
  @Nullable SSLContext tls;
  @Nullable Path backups;
  public @Nullable Duration every;
  public @Nullable Analysis analysis;
  public Consumer<Result> rounds = _ -> {};
  public @Nullable Followed followed;
  public @Nullable CycleSpec cycles;
  public Consumer<Cycle> onCycle = _ -> {};
  public @Nullable Path watchFile;
  TimeOptions times = TimeOptions.NONE;
  public long maxBodyBytes = 64 << 20;
  public int maxRequests = 256;
  public int maxJobs = 8;
  public long requestMemory = Math.min(1 << 30, Runtime.getRuntime().maxMemory() / 2);
  public Consumer<String> notices = _ -> {};

  /** Creates options for a free port on loopback. */
  public ServiceOptions() {}

  /** Returns the registry that {@code /metrics} shows. The store should report to it too. */
  public MeterRegistry meterRegistry() {
    return registry;
  }

  /** Sets where to listen. Port 0 picks a free one. */
  public ServiceOptions listen(String host, int port) {
    if (port < 0 || port > 0xffff) {
      throw new BadInputException("a port is from 0 to 65535, not " + port);
    }
    this.host = host;
    this.port = port;
    return this;
  }

  /** Sets further names by which clients may reach the service. */
  public ServiceOptions allowHosts(List<String> names) {
    allowedHosts = List.copyOf(names);
    return this;
  }

  /** Makes clients show this bearer token. */
  public ServiceOptions token(String token) {
    if (!token.matches("[!-~]+")) {
      throw new BadInputException("a token is one word of printable ASCII, and not empty");
    }
    this.token = token;
    return this;
  }

  /** Speaks TLS, with a certificate chain and an unencrypted PKCS #8 key in PEM files. */
  public ServiceOptions tls(Path certificates, Path key) {
    tls = Pem.context(certificates, key);
    return this;
  }

  /** Lets clients ask for backups, which go into this directory. */
  public ServiceOptions backups(@Nullable Path directory) {
    backups = directory;
    return this;
  }

  /** Takes a snapshot periodically. */
  public ServiceOptions every(@Nullable Duration period) {
    every = period;
    return this;
  }

  /** Runs an algorithm on each of those snapshots. */
  public ServiceOptions run(String name, Algorithm algorithm, RunOptions options) {
    return run(name, algorithm, options, Reading.all());
  }

  /** Does the same on a reading of each. */
  public ServiceOptions run(String name, Algorithm algorithm, RunOptions options, Reading reading) {
    analysis = new Analysis(name, algorithm, options, reading);
    return this;
  }

  /** Sets who is shown each of those results, on the schedule's thread. */
  public ServiceOptions onRound(Consumer<Result> rounds) {
    this.rounds = rounds;
    return this;
  }

  /** Makes a watch the source of the latest result. It stays the caller's to close. */
  public ServiceOptions follow(String name, Watch watch) {
    followed = new Followed(name, watch);
    return this;
  }

  /** Makes a watch for cycles the source of the latest result, and shows each to a listener too. */
  public ServiceOptions follow(CycleSpec watched, Consumer<Cycle> listener) {
    cycles = watched;
    onCycle = listener;
    return this;
  }

  /** Keeps the clients' watches in this file, so that they come back after a restart. */
  public ServiceOptions watchFile(Path file) {
    watchFile = file;
    return this;
  }

  /** Says where the times and kinds of rows come from, unless a request does. */
  public ServiceOptions times(TimeOptions times) {
    this.times = times;
    return this;
  }

  /** Sets the largest body, in bytes. */
  public ServiceOptions maxBody(long bytes) {
    maxBodyBytes = bytes;
    return this;
  }

  /** Sets how many requests may be under way. */
  public ServiceOptions maxRequests(int count) {
    if (count > MOST_REQUESTS) {
      throw new BadInputException(
          "each request takes a thread, so --max-requests is at most " + MOST_REQUESTS);
    }
    maxRequests = count;
    return this;
  }

  /** Sets how many jobs may be running or waiting. */
  public ServiceOptions maxJobs(int count) {
    maxJobs = count;
    return this;
  }

  /** Sets who is told, a line at a time, of what an operator should know. */
  public ServiceOptions onNotice(Consumer<String> notices) {
    this.notices = notices;
    return this;
  }

  /** Returns the address to listen on, or refuses one that would expose the store to anybody. */
  public InetAddress address() {
    try {
      InetAddress address = InetAddress.getByName(host);
      if (!address.isLoopbackAddress() && token == null) {
        throw new BadInputException(
            "listening on " + host + " needs a token; give --token-file FILE or set VARVE_TOKEN");
      }
      return address;
    } catch (UnknownHostException e) {
      throw new BadInputException("there is no address '" + host + "'", e);
    }
  }
}
