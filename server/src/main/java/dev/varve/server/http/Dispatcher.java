package dev.varve.server.http;

import static java.util.stream.Collectors.joining;

import dev.varve.formats.Printable;
import dev.varve.formats.read.EdgeReader;
import dev.varve.server.Routes;
import dev.varve.server.ServiceOptions;
import io.micrometer.core.instrument.Timer;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.io.EofException;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;

/** Takes each request to its route, and sends the answer. */
public final class Dispatcher extends Handler.Abstract {
  /** How long the rest of a refused body is thrown away before the connection is dropped. */
  private static final Duration LINGER = Duration.ofSeconds(10);

  private record Outcome(String method, String path, int status) {}

  private final Routes routes;
  private final RequestLimiter limiter;
  private final AccessControl access;
  private final ServiceOptions options;
  private final TableDelivery tables = new TableDelivery();
  private final Map<Outcome, Timer> timers = new ConcurrentHashMap<>();

  public Dispatcher(Routes routes, RequestLimiter limiter, ServiceOptions options) {
    this.routes = routes;
    this.limiter = limiter;
    this.options = options;
    access = new AccessControl(options);
  }

  @Override
  public boolean handle(Request request, Response response, Callback done) {
    String path = Objects.requireNonNullElse(request.getHttpURI().getPath(), "");
    List<String> segments = Route.segments(path);
    List<Route> here = routes.all().stream().filter(route -> route.matches(segments)).toList();
    String method = request.getMethod().equals("HEAD") ? "GET" : request.getMethod();
    Route route = here.stream().filter(r -> r.method().equals(method)).findFirst().orElse(null);
    RequestLimiter.Pass pass = limiter.pass();
    ClientProbe client = new ClientProbe(request);
    Reply reply;
    try {
      access.check(request, route == null ? Route.Access.USUAL : route.access());
      reply = route == null ? miss(path, here) : answer(route, request, segments, pass, client);
    } catch (RuntimeException | Error e) {
      reply = refuse(e, method, path);
    }
    count(route == null ? new Outcome("", "", reply.status()) : outcome(route, reply), request);
    if (reply.stream() != null) {
      stream(reply, request, response, pass, client, done);
      return true;
    }
    pass.finish(reply.body().remaining());
    Callback sent =
        Callback.from(
            () -> discardRest(request, done, System.nanoTime() + LINGER.toNanos()), done::failed);
    // No thread waits for a slow reader, but a shutdown does.
    reply.send(response, Callback.from(pass::close, sent));
    return true;
  }

  /** A failure breaks the connection off, so that no client takes a part for the whole. */
  private void stream(
      Reply reply,
      Request request,
      Response response,
      RequestLimiter.Pass pass,
      ClientProbe client,
      Callback done) {
    Callback sent = Callback.from(pass::close, done);
    try {
      try {
        client.whileThere(() -> reply.writeStream(response, request.getMethod().equals("HEAD")));
      } finally {
        pass.finish(0);
      }
      response.write(true, null, sent);
    } catch (UncheckedIOException e) {
      sent.failed(new EofException(e));
    } catch (RuntimeException | Error e) {
      // The client cannot be told why any more, so the operator is.
      Refusal refusal = Refusal.of(e);
      if (!(e instanceof CancellationException)) {
        tell(refusal, request.getMethod(), request.getHttpURI().getPath());
      }
      sent.failed(new EofException(refusal));
    }
  }

  private Reply answer(
      Route route,
      Request request,
      List<String> segments,
      RequestLimiter.Pass pass,
      ClientProbe client) {
    if (route.access() == Route.Access.USUAL) {
      pass.enter();
    }
    limiter.requireOpen(pass);
    Arguments arguments = Arguments.of(route, segments, request.getHttpURI().getQuery());
    if (!route.method().equals("POST") && Body.isSent(request)) {
      throw new Refusal(400, "this route reads no body; put its parameters into the query");
    }
    Call call = new Call(request, arguments, pass, client, options.maxBodyBytes);
    if (route.method().equals("GET")) {
      return tables
          .fromCopy(request)
          .orElseGet(
              () -> client.whileThere(() -> tables.deliver(route.action().answer(call), request)));
    }
    Reply reply = route.action().answer(call);
    if (route.method().equals("DELETE")) {
      tables.nameWasDeleted();
    }
    return reply;
  }

  @Override
  protected void doStop() throws Exception {
    tables.close();
    super.doStop();
  }

  private static Reply miss(String path, List<Route> here) {
    if (here.isEmpty()) {
      return Reply.error(
          404, "there is no route " + Printable.quote(path) + "; /openapi.json lists them");
    }
    String allowed = here.stream().map(Route::method).collect(joining(", "));
    return Reply.error(405, "this route takes " + allowed).with("Allow", allowed);
  }

  private Reply refuse(Throwable failure, String method, String path) {
    Refusal refusal = Refusal.of(failure);
    if (refusal.status == 500 || refusal.status == 507) {
      tell(refusal, method, path);
    }
    String options = EdgeReader.optionsToFillIn(failure);
    return options.isEmpty()
        ? Reply.error(refusal.status, refusal.getMessage())
        : Reply.of(
            refusal.status,
            Json.object()
                .put("error", refusal.getMessage())
                .put("options", options)
                .putPOJO("rows", EdgeReader.rowsShown(failure)));
  }

  private void tell(Refusal refusal, String method, String path) {
    options.notices.accept(method + " " + Printable.quote(path) + ": " + refusal.getMessage());
  }

  private static Outcome outcome(Route route, Reply reply) {
    return new Outcome(route.method(), route.path(), reply.status());
  }

  private void count(Outcome outcome, Request request) {
    timers
        .computeIfAbsent(
            outcome,
            _ ->
                Timer.builder("varve.http.requests")
                    .description("Requests, by route and status")
                    .tags("method", outcome.method(), "route", outcome.path())
                    .tag("status", Integer.toString(outcome.status()))
                    .register(options.registry))
        .record(System.nanoTime() - request.getHeadersNanoTime(), TimeUnit.NANOSECONDS);
  }

  /** Many clients read no answer until they have sent all, and would see only a broken pipe. */
  private static void discardRest(Request request, Callback done, long deadline) {
    while (System.nanoTime() - deadline < 0) {
      Content.Chunk chunk = request.read();
      if (chunk == null) {
        if (Body.awaitsLeave(request)) {
          break;
        }
        request.demand(() -> discardRest(request, done, deadline));
        return;
      }
      chunk.release();
      if (chunk.isLast() || Content.Chunk.isFailure(chunk)) {
        break;
      }
    }
    done.succeeded();
  }
}
