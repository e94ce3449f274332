package dev.varve.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** What the service promises, from the OpenAPI document that its own tests hold to the routes. */
final class ServiceApi {
  private final Promises promises = new Promises();
  private final JsonNode document;

  private ServiceApi(JsonNode document) {
    this.document = document;
  }

  static Promises describe(String openApi) throws IOException {
    ServiceApi api = new ServiceApi(new ObjectMapper().readTree(openApi));
    for (Map.Entry<String, JsonNode> path : api.document.get("paths").properties()) {
      for (Map.Entry<String, JsonNode> method : path.getValue().properties()) {
        api.add(method.getKey().toUpperCase(Locale.ROOT) + " " + path.getKey(), method.getValue());
      }
    }
    return api.promises;
  }

  private void add(String route, JsonNode operation) {
    promises.offer(route, "is a route");
    if (operation.has("security") && operation.get("security").isEmpty()) {
      promises.offer(route, "needs no token");
    }
    for (JsonNode reference : operation.path("parameters")) {
      JsonNode parameter = resolve(reference);
      String name = parameter.get("in").asText() + " " + parameter.get("name").asText();
      addValue(route + " " + name, parameter.path("schema"), true);
      if (parameter.path("required").asBoolean()) {
        promises.demand(route, name);
      }
    }
    JsonNode body = resolve(operation.path("requestBody"));
    addContent(route + " body", body, true);
    if (body.path("required").asBoolean()) {
      promises.demand(route, "a body");
    }
    for (Map.Entry<String, JsonNode> answer : operation.path("responses").properties()) {
      promises.offer(route, "answers " + answer.getKey());
      addContent(route + " " + answer.getKey(), resolve(answer.getValue()), false);
    }
  }

  private void addContent(String subject, JsonNode message, boolean request) {
    for (Map.Entry<String, JsonNode> type : message.path("content").properties()) {
      String place = subject + " " + type.getKey().replace("application/", "");
      addValue(place, type.getValue().path("schema"), request);
    }
  }

  private void addValue(String place, JsonNode reference, boolean request) {
    JsonNode schema = resolve(reference);
    schema.path("allOf").forEach(part -> addValue(place, part, request));
    schema.path("oneOf").forEach(choice -> addValue(place, choice, request));
    if (schema.has("type")) {
      promises.offer(place, schema.get("type").asText());
    }
    if (!request && schema.has("oneOf")) {
      promises.offer(place, "has just " + schema.get("oneOf").size() + " types");
    }
    schema.path("enum").forEach(word -> promises.offer(place, "may be " + word));
    if (schema.has("default")) {
      promises.offer(place, "is by default " + schema.get("default"));
    }
    for (String bound : List.of("minimum", "maximum")) {
      if (request && schema.has(bound)) {
        promises.demand(place, "a " + bound + " of " + schema.get(bound));
      }
    }
    for (JsonNode member : schema.path("required")) {
      if (request) {
        promises.demand(place, member.asText());
      } else {
        promises.offer(place, "always has " + member.asText());
      }
    }
    for (Map.Entry<String, JsonNode> member : schema.path("properties").properties()) {
      addValue(place + "." + member.getKey(), member.getValue(), request);
    }
    if (schema.has("items")) {
      addValue(place + "[]", schema.get("items"), request);
    }
    if (schema.has("additionalProperties")) {
      addValue(place + ".*", schema.get("additionalProperties"), request);
    }
  }

  private JsonNode resolve(JsonNode node) {
    return node.has("$ref") ? document.requiredAt(node.get("$ref").asText().substring(1)) : node;
  }
}
