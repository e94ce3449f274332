package dev.varve.formats.read.document;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.ctc.wstx.api.WstxInputProperties;
import com.ctc.wstx.stax.WstxInputFactory;
import dev.varve.core.Direction;
import dev.varve.core.Limits;
import dev.varve.formats.NameTokens;
import dev.varve.formats.Printable;
import dev.varve.formats.read.options.Format;
import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.text.Lines;
import dev.varve.formats.read.text.PauseDetector;
import java.io.CharConversionException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.codehaus.stax2.XMLInputFactory2;
import org.codehaus.stax2.XMLStreamReader2;
import org.jspecify.annotations.Nullable;

/** GraphML and GEXF. No entity is expanded, and nothing outside the document is read. */
public final class XmlParser implements GraphParser {
  private static final int MOST_TEXT = Lines.MAX_BYTES;
  private static final XMLInputFactory FACTORY = factory();

  private final XMLStreamReader xml;

  /** The names of the attributes of edges, by the ids that their values have. */
  private final Map<String, String> names = new HashMap<>();

  private final Map<String, String> defaults = new HashMap<>();
  private Format format = Format.GRAPHML;
  private boolean rooted;

  private boolean declaresEdges;

  /** The key of the data in which a vertex has its key as text, or nothing. */
  private String keyData = "";

  private String lastId = "";

  /** What edges are by default, in each graph that is open. */
  private final Deque<Direction> usual = new ArrayDeque<>();

  /** {@code transcoded} says that the text is UTF-8 by now, whatever it declares. */
  public XmlParser(InputStream in, boolean transcoded) {
    try {
      xml =
          transcoded
              ? FACTORY.createXMLStreamReader(withoutMark(in))
              : FACTORY.createXMLStreamReader(in);
    } catch (XMLStreamException | IOException e) {
      throw Fault.atLine(1, "malformed XML: " + firstLine(e));
    }
  }

  private static Reader withoutMark(InputStream in) throws IOException {
    return new InputStreamReader(new Lines(in, -1, PauseDetector.STEADY).afterMark(), UTF_8);
  }

  private static XMLInputFactory factory() {
    XMLInputFactory factory = new WstxInputFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    factory.setProperty(XMLInputFactory2.P_LAZY_PARSING, false);
    factory.setProperty(WstxInputProperties.P_MAX_ELEMENT_DEPTH, MOST_DEPTH);
    factory.setProperty(WstxInputProperties.P_MAX_TEXT_LENGTH, MOST_TEXT);
    return factory;
  }

  @Override
  public boolean next(Listener listener) throws IOException {
    try {
      while (xml.hasNext()) {
        int event = xml.next();
        if (event == XMLStreamConstants.START_ELEMENT && start(listener)) {
          return true;
        } else if (event == XMLStreamConstants.END_ELEMENT && xml.getLocalName().equals("graph")) {
          usual.poll();
        }
      }
      return false;
    } catch (XMLStreamException e) {
      if (e.getCause() instanceof IOException failure
          && !(failure instanceof CharConversionException)) {
        throw failure;
      }
      throw Fault.ofFile("malformed XML, or cut short: " + firstLine(e));
    }
  }

  @Override
  public long line() {
    return xml.getLocation().getLineNumber();
  }

  @Override
  public Format format() {
    return format;
  }

  /** Takes an element that has begun, and tells whether it was a vertex or an edge. */
  private boolean start(Listener listener) throws XMLStreamException {
    String element = xml.getLocalName();
    if (!rooted && !element.equals("graphml") && !element.equals("gexf")) {
      throw Fault.ofFile(
          "this is XML or HTML, but neither GraphML nor GEXF; save the graph as one of those, or as"
              + " CSV");
    }
    rooted = true;
    switch (element) {
      case "gexf" -> format = Format.GEXF;
      case "graph" -> graph(listener);
      case "attributes" -> declaresEdges = "edge".equals(attribute("class"));
      case "key", "attribute" ->
          declare(
              element.equals("key")
                  ? !Set.of("node", "graph").contains(String.valueOf(attribute("for")))
                  : declaresEdges);
      case "data" -> data(listener);
      case "hyperedge" ->
          throw Fault.ofFile("a hyperedge joins more than two vertices, which no edge does");
      case "node" -> {
        lastId = id("id");
        listener.vertex(lastId, null);
      }
      case "edge" -> edge(listener);
      default -> {}
    }
    return element.equals("node") || element.equals("edge");
  }

  private void graph(Listener listener) {
    Direction own =
        format == Format.GEXF
            ? direction(attribute("defaultedgetype"), Direction.UNDIRECTED)
            : direction(
                attribute("edgedefault"),
                Objects.requireNonNullElse(usual.peek(), Direction.DIRECTED));
    listener.direction(own != Direction.UNDIRECTED);
    usual.push(own);
  }

  private static Direction direction(@Nullable String word, Direction otherwise) {
    return word == null
        ? otherwise
        : word.equals("mutual")
            ? Direction.MUTUAL
            : Direction.of(Set.of("directed", "true", "1").contains(word));
  }

  /**
   * Varve's own ids have escapes, which the key beside one proves, also once another tool has saved
   * the file.
   */
  private void data(Listener listener) throws XMLStreamException {
    if (!keyData.equals(attribute("key"))) {
      skip();
    } else if (keyData.equals(NameTokens.KEY)
        || (lastId.contains(":") && NameTokens.decode(lastId).strip().equals(text()))) {
      listener.idsHaveEscapes();
    }
  }

  private void declare(boolean forEdges) throws XMLStreamException {
    String id = String.valueOf(attribute("id"));

    String name =
        Stream.of("attr.name", "title", "id")
            .map(this::attribute)
            .filter(Objects::nonNull)
            .findFirst()
            .orElse(id);
    keyData = !forEdges && name.equals("key") ? id : keyData;
    String value = defaultValue();
    if (forEdges) {
      names.put(id, name);
      if (!value.isEmpty()) {
        defaults.put(name, value);
      }
    }
  }

  /** Returns the default that the current element declares, and moves to its end. */
  private String defaultValue() throws XMLStreamException {
    String value = "";
    for (int event = xml.next(); event != XMLStreamConstants.END_ELEMENT; event = xml.next()) {
      if (event == XMLStreamConstants.START_ELEMENT && xml.getLocalName().equals("default")) {
        value = text();
      } else if (event == XMLStreamConstants.START_ELEMENT) {
        skip();
      }
    }
    return value;
  }

  private void edge(Listener listener) throws XMLStreamException {
    String source = id("source");
    String target = id("target");
    Direction direction =
        direction(
            attribute(format == Format.GEXF ? "type" : "directed"),
            Objects.requireNonNullElse(usual.peek(), Direction.DIRECTED));
    Map<String, String> values = new LinkedHashMap<>(defaults);
    // The end of an edge in GEXF is not its time, but beside a start it makes the user choose.
    for (String name :
        List.of("weight", "timestamp", "start", attribute("start") == null ? "start" : "end")) {
      Optional.ofNullable(attribute(name)).ifPresent(value -> values.put(name, value));
    }
    for (int depth = 1; depth > 0; ) {
      int event = xml.next();
      if (event == XMLStreamConstants.START_ELEMENT
          && Set.of("data", "attvalue").contains(xml.getLocalName())) {
        String key =
            Stream.of("key", "for", "id")
                .map(this::attribute)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse("");
        String given = attribute("value");
        String inside = text();
        values.put(names.getOrDefault(key, key), given != null ? given : inside);
      } else {
        depth +=
            event == XMLStreamConstants.START_ELEMENT
                ? 1
                : event == XMLStreamConstants.END_ELEMENT ? -1 : 0;
      }
    }
    listener.edge(source, target, direction, values);
  }

  /** Returns the start of the text inside the current element, and moves to its end. */
  private String text() throws XMLStreamException {
    StringBuilder text = new StringBuilder();
    for (int depth = 1; depth > 0; ) {
      int event = xml.next();
      depth +=
          event == XMLStreamConstants.START_ELEMENT
              ? 1
              : event == XMLStreamConstants.END_ELEMENT ? -1 : 0;
      if ((event == XMLStreamConstants.CHARACTERS || event == XMLStreamConstants.CDATA)
          && text.length() < Limits.MAX_KEY_BYTES) {
        text.append(xml.getText());
      }
    }
    return text.toString().strip();
  }

  private void skip() throws XMLStreamException {
    ((XMLStreamReader2) xml).skipElement();
  }

  private String id(String name) {
    String id = attribute(name);
    if (id == null) {
      throw Fault.ofFile("the " + xml.getLocalName() + " has no " + name);
    }
    return id;
  }

  private @Nullable String attribute(String name) {
    return xml.getAttributeValue(null, name);
  }

  private static String firstLine(Exception e) {
    return Printable.of(String.valueOf(e.getMessage()).lines().findFirst().orElse(""));
  }
}
