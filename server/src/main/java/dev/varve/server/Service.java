package dev.varve.server;

import dev.varve.Varve;
import dev.varve.core.VarveException;
import dev.varve.server.http.Dispatcher;
import dev.varve.server.http.Reply;
import dev.varve.server.http.RequestLimiter;
import dev.varve.server.results.Jobs;
import dev.varve.server.results.Schedule;
import dev.varve.server.results.ServedWatches;
import java.net.InetAddress;
import java.net.URI;
import java.time.Duration;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.http.UriCompliance;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.NetworkConnectionLimit;
import org.eclipse.jetty.server.SecureRequestCustomizer;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.server.handler.ErrorHandler;
import org.eclipse.jetty.util.ssl.SslContextFactory;
import org.eclipse.jetty.util.thread.QueuedThreadPool;

/** A store's HTTP service. Whoever starts it owns the store, and closes that afterwards. */
public final class Service implements AutoCloseable {
  /** For the connector itself, for refusals, and for the routes that are not limited. */
  private static final int SPARE_THREADS = 32;

  /** Two keys of the greatest length, with every byte escaped, and the headers. */
  private static final int MAX_HEAD_BYTES = 416 << 10;

  private static final int MAX_CONNECTIONS = 4096;
  private static final Duration SILENCE = Duration.ofSeconds(30);

  private final ServiceOptions options;
  private final RequestLimiter limiter;
  private final Jobs jobs;
  private final Schedule schedule;
  private final ServedWatches watches;
  private final Server server;
  private final ServerConnector connector;

  private Service(Varve store, ServiceOptions options) {
    this.options = options;
    InetAddress address = options.address();
    watches = new ServedWatches(store, options);
    limiter = new RequestLimiter(options);
    jobs = new Jobs(store, options);
    schedule = new Schedule(store, options);
    int spare =
        SPARE_THREADS + RequestLimiter.MAX_STREAMS + Runtime.getRuntime().availableProcessors();
    QueuedThreadPool threads = new QueuedThreadPool(options.maxRequests + spare, 4);
    threads.setName("varve-http");
    server = new Server(threads);
    connector = connector(address);
    server.addConnector(connector);
    server.addBean(new NetworkConnectionLimit(MAX_CONNECTIONS + options.maxRequests, connector));
    server.setHandler(
        new Dispatcher(new Routes(store, options, jobs, schedule, watches), limiter, options));
    server.setErrorHandler(
        (request, response, done) -> {
          int status = response.getStatus();
          Object cause = request.getAttribute(ErrorHandler.ERROR_MESSAGE);
          String message = cause == null ? HttpStatus.getMessage(status) : cause.toString();
          Reply.error(status, message).send(response, done);
          return true;
        });
  }

  /** Starts to listen, and starts the schedule. */
  public static Service start(Varve store, ServiceOptions options) {
    Service service = new Service(store, options);
    try {
      service.server.start();
    } catch (Exception e) {
      service.close();
      Throwable cause = e.getCause() == null ? e : e.getCause();
      throw new VarveException(
          "cannot listen on %s, port %d: %s; choose another with --port"
              .formatted(options.host, options.port, cause.getMessage()),
          e);
    }
    service.schedule.start();
    return service;
  }

  /** Returns where the service listens. */
  public URI url() {
    boolean bare = options.host.contains(":") && !options.host.startsWith("[");
    String host = bare ? "[" + options.host + "]" : options.host;
    return URI.create(
        (options.tls == null ? "http://" : "https://") + host + ":" + connector.getLocalPort());
  }

  /** Refuses new requests, answers those that were accepted, and cancels all analytics. */
  @Override
  public void close() {
    limiter.shut();
    connector.close();
    try (jobs;
        schedule;
        watches) {
      limiter.awaitEmpty();
      server.stop();
    } catch (Exception e) {
      throw new VarveException("the service did not stop cleanly: " + e, e);
    }
  }

  private ServerConnector connector(InetAddress address) {
    HttpConfiguration http = new HttpConfiguration();
    http.setSendServerVersion(false);
    http.setRequestHeaderSize(MAX_HEAD_BYTES);
    http.setInputBufferSize(64 << 10);
    // Paths hold keys and never name files, and each segment is decoded once, after splitting.
    http.setUriCompliance(UriCompliance.UNSAFE);
    // Cached fields match in any case, which would change a client's name or a token.
    http.setHeaderCacheCaseSensitive(true);
    ServerConnector made;
    if (options.tls == null) {
      made = new ServerConnector(server, new HttpConnectionFactory(http));
    } else {
      SslContextFactory.Server tls = new SslContextFactory.Server();
      tls.setSslContext(options.tls);
      http.addCustomizer(new SecureRequestCustomizer(false));
      made = new ServerConnector(server, tls, new HttpConnectionFactory(http));
    }
    made.setHost(address.getHostAddress());
    made.setPort(options.port);
    made.setIdleTimeout(SILENCE.toMillis());
    made.setAcceptQueueSize(1024);
    return made;
  }
}
