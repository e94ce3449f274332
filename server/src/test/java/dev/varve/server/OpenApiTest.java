package dev.varve.server;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.varve.Options;
import dev.varve.query.RunOptions;
import dev.varve.query.algorithms.Components;
import dev.varve.server.http.Json;
import dev.varve.server.http.Route;
import dev.varve.server.results.Jobs;
import dev.varve.server.results.Schedule;
import dev.varve.server.results.ServedWatches;
import io.swagger.v3.oas.models.OpenAPI;
import io.swagger.v3.oas.models.Operation;
import io.swagger.v3.oas.models.PathItem;
import io.swagger.v3.oas.models.media.Schema;
import io.swagger.v3.oas.models.parameters.Parameter;
import io.swagger.v3.parser.OpenAPIV3Parser;
import io.swagger.v3.parser.core.models.ParseOptions;
import java.net.http.HttpRequest.BodyPublishers;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class OpenApiTest {
  private static final Map<String, Operation> OPERATIONS = new HashMap<>();
  private static Served served;

  private final List<String> exercised = new ArrayList<>();

  @BeforeAll
  static void readDocument(@TempDir Path directory) {
    ServiceOptions options =
        new ServiceOptions()
            .backups(directory.resolve("backups"))
            .every(Duration.ofMillis(20))
            .run("components", new Components(), RunOptions.defaults());
    served = new Served(directory, Options.defaults().weighted(true).windowOfAllTime(), options);
    ParseOptions resolving = new ParseOptions();
    resolving.setResolve(true);
    resolving.setResolveFully(true);
    var parsed =
        new OpenAPIV3Parser().readContents(served.get("/openapi.json").text(), null, resolving);
    assertThat(parsed.getMessages()).isEmpty();
    OpenAPI document = parsed.getOpenAPI();
    for (Map.Entry<String, PathItem> path : document.getPaths().entrySet()) {
      path.getValue()
          .readOperationsMap()
          .forEach((method, operation) -> OPERATIONS.put(method + " " + path.getKey(), operation));
    }
  }

  @AfterAll
  static void stop() {
    served.close();
  }

  @Test
  void theDocumentHasTheRoutesWithTheirParametersAndAccess() {
    ServiceOptions options = new ServiceOptions();
    List<String> routes = new ArrayList<>();
    try (Jobs jobs = new Jobs(served.store, options);
        Schedule schedule = new Schedule(served.store, options);
        ServedWatches watches = new ServedWatches(served.store, options)) {
      for (Route route : new Routes(served.store, options, jobs, schedule, watches).all()) {
        if (!route.path().startsWith("/page/")) {
          routes.add(route.method() + " " + route.path());
          assertThat(OPERATIONS).containsKey(routes.getLast());
          Operation operation = OPERATIONS.get(routes.getLast());
          assertThat(Objects.requireNonNullElse(operation.getParameters(), List.<Parameter>of()))
              .filteredOn(
                  p -> p.getIn().equals("query") && !route.path().contains("{" + p.getName()))
              .extracting(Parameter::getName)
              .containsExactlyInAnyOrderElementsOf(route.parameters());
          assertThat(operation.getSecurity() != null)
              .isEqualTo(route.access() == Route.Access.OPEN);
        }
      }
    }
    assertThat(OPERATIONS).containsOnlyKeys(routes);
  }

  @Test
  void everyAnswerOfTheApiHasItsDocumentedShape() {
    call("POST /v1/edges", "?client=1&sequence=1", "1 2 0.5\n1 3 1");
    call("POST /v1/clock", "", "");
    call("GET /v1/edges", "?source=1&target=2", "");
    call("GET /v1/path", "?source=1&target=2", "");
    call("GET /v1/vertices", "?prefix=1", "");
    call("POST /v1/degrees", "", "{\"vertices\": [1, 9]}");
    call("POST /v1/neighbors", "?limit=1", "{\"vertices\": [1, 9]}");
    check("GET /v1/path", "/v1/path?source=1&target=2&in-time", "");
    call("POST /v1/snapshots", "?name=first", "");
    call("POST /v1/backups", "", "");
    String id = call("POST /v1/jobs", "", "{\"algorithm\": \"pagerank\"}").get("id").asText();
    Served.await(() -> served.get("/v1/jobs/" + id + "/result").status() == 200);
    Served.await(() -> served.get("/v1/latest").status() == 200);
    call("POST /v1/watches", "", "{\"algorithm\": \"components\", \"id\": \"" + id + "\"}");
    for (String method : List.of("GET", "DELETE")) {
      for (String line : OPERATIONS.keySet()) {
        if (line.startsWith(method + " /v1/") && !exercised.contains(line) && isJson(line)) {
          boolean paged = line.matches(".*(neighbors|heaviest|khop|result|latest)");
          String path =
              line.split(" ", -1)[1]
                  .replace("{id}", id)
                  .replace("{name}", "first")
                  .replaceAll("\\{\\w+}", "1");
          check(line, path + (paged ? "?limit=1" : ""), "");
        }
      }
    }
    assertThat(OPERATIONS.keySet())
        .filteredOn(line -> line.contains("/v1/") && isJson(line))
        .isSubsetOf(exercised);
  }

  private static boolean isJson(String line) {
    return OPERATIONS.get(line).getResponses().entrySet().stream()
        .anyMatch(
            each ->
                each.getKey().startsWith("2")
                    && each.getValue().getContent().containsKey("application/json"));
  }

  private JsonNode call(String line, String query, String body) {
    return check(line, line.split(" ", -1)[1] + query, body);
  }

  private JsonNode check(String line, String path, String body) {
    exercised.add(line);
    var answer = served.send(line.split(" ", -1)[0], path, BodyPublishers.ofString(body));
    JsonNode json = answer.ok();
    var response = OPERATIONS.get(line).getResponses().get(Integer.toString(answer.status()));
    conform(json, response.getContent().get("application/json").getSchema(), line);
    return json;
  }

  private static void conform(JsonNode value, Schema<?> schema, String place) {
    if (schema.getAnyOf() != null) {
      conform(value, schema.getAnyOf().get(value.has("cycles") ? 1 : 0), place);
    } else if (value.isObject() && schema.getAdditionalProperties() instanceof Schema<?> each) {
      value.forEach(member -> conform(member, each, place));
    } else if (value.isObject()) {
      assertThat(value.fieldNames()).toIterable().as(place).containsAll(schema.getRequired());
      for (Map.Entry<String, JsonNode> member : value.properties()) {
        assertThat(schema.getProperties()).as(place).containsKey(member.getKey());
        conform(
            member.getValue(),
            schema.getProperties().get(member.getKey()),
            place + " " + member.getKey());
      }
    } else if (value.isArray()) {
      value.forEach(item -> conform(item, schema.getItems(), place));
    } else {
      List<String> types =
          schema.getOneOf() == null
              ? List.of(schema.getType())
              : schema.getOneOf().stream().map(one -> one.getType()).toList();
      String type = Json.name(value.getNodeType());
      assertThat(types).as(place).containsAnyOf(type, value.isIntegralNumber() ? "integer" : type);
    }
  }
}
