package dev.varve.server;

import static dev.varve.server.Served.await;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.Options;
import dev.varve.SnapshotOptions;
import dev.varve.core.Batch;
import dev.varve.query.RunOptions;
import dev.varve.query.algorithms.PageRank;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogType;

/** Needs {@code chromium} and {@code chromedriver} on the path. */
@Tag("slow")
@Timeout(120)
class PageTest {
  private static final String MARKUP = "<img src=x onerror=\"document.title='run'\"> &amp; ../?#";
  private static ChromeDriver browser;

  @TempDir Path directory;

  @BeforeAll
  static void startBrowser() {
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(onPath("chromium"))
            .addArguments("--headless", "--disable-gpu", "--disable-quic", "--no-first-run")
            .addArguments("--disable-background-networking", "--disable-component-update")
            .addArguments("--disable-sync");
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    var driver = new ChromeDriverService.Builder().usingDriverExecutable(onPath("chromedriver"));
    browser = new ChromeDriver(driver.build(), options);
  }

  @AfterAll
  static void stopBrowser() {
    browser.quit();
  }

  @Test
  void thePageFollowsTheStoreAndShowsKeysAsText() {
    ServiceOptions options =
        new ServiceOptions()
            .every(Duration.ofMillis(200))
            .run("pagerank", new PageRank(), RunOptions.defaults());
    try (Served served = new Served(directory, options)) {
      browser.get("about:blank");
      browser.manage().logs().get(LogType.BROWSER);
      browser.get(served.url.toString());
      await(() -> texts("#edges").equals(List.of("0")));
      String wide = "w".repeat(5000);
      served.store.commit(
          new Batch()
              .add("..", MARKUP)
              .add("a\u202eb", MARKUP)
              .add(wide, MARKUP)
              .add("" + Long.MAX_VALUE, MARKUP));
      served.store.snapshot(SnapshotOptions.defaults().name(MARKUP + wide.substring(4000))).close();
      await(() -> texts("#top .key").size() == 5 && texts("#edges").equals(List.of("4")));
      await(() -> texts("#snapshots .key").toString().contains(MARKUP));
      assertThat(texts("#top .key")).startsWith(MARKUP);
      await(() -> !texts("#chunks b").getFirst().equals("0 B"));

      browser.findElement(By.cssSelector("#top button")).click();
      await(() -> !texts(".neighbor title").isEmpty());
      assertThat(texts(".neighbor title"))
          .containsExactlyInAnyOrder("..", "a\\u202eb", wide, "9223372036854775807");
      search("..");
      await(() -> texts(".neighbor title").equals(List.of(MARKUP)));
      assertThat(texts("main img")).isEmpty();
      assertThat(browser.getTitle()).isEqualTo("Varve");

      for (int width : List.of(1280, 800, 360)) {
        browser.executeCdpCommand(
            "Emulation.setDeviceMetricsOverride",
            Map.of("width", width, "height", 800, "deviceScaleFactor", 1, "mobile", false));
        assertThat((Long) browser.executeScript("return document.documentElement.scrollWidth"))
            .isLessThanOrEqualTo(width);
      }
      await(
          () -> {
            served.store.commit(new Batch().add(1, 2));
            return !texts("#rate").contains("0") && texts("#log.flowing, .curve").size() == 2;
          });
      // The page's policy forbids all that is not its own, so any such load would be logged here.
      assertThat(browser.manage().logs().get(LogType.BROWSER)).isEmpty();

      search("<b>nobody");
      await(() -> texts("#hint").equals(List.of("No vertex has the key <b>nobody")));
    }
    await(() -> texts("#health").contains("offline"));
  }

  @Test
  void thePageAsksForTheToken() {
    try (Served served = new Served(directory, new ServiceOptions().token("secret"))) {
      browser.get(served.url.toString());
      await(() -> texts("#health").contains("locked"));
      browser.findElement(By.id("token")).sendKeys("secret", Keys.ENTER);
      await(() -> texts("#health").contains("live"));
      assertThat(browser.findElement(By.id("login")).isDisplayed()).isFalse();
    }
  }

  @Test
  void aPageOfAnotherOriginCannotWrite() {
    try (Served served = new Served(directory.resolve("a"));
        Served other = new Served(directory.resolve("b"))) {
      browser.executeCdpCommand("Page.setBypassCSP", Map.of("enabled", true));
      browser.get(other.url.toString());
      browser.executeAsyncScript(
          "fetch(arguments[0], {method: 'POST', mode: 'no-cors', body: '1 2'}).finally(arguments[1])",
          served.url + "/v1/edges");
      assertThat(served.get("/metrics").text()).contains("route=\"/v1/edges\",status=\"403\"");
      assertThat(served.store.version()).isZero();
    } finally {
      browser.executeCdpCommand("Page.setBypassCSP", Map.of("enabled", false));
    }
  }

  private static void search(String key) {
    var box = browser.findElement(By.id("key"));
    box.clear();
    box.sendKeys(key, Keys.ENTER);
  }

  private static List<String> texts(String selector) {
    String script = "return [...document.querySelectorAll(arguments[0])].map(n => n.textContent)";
    return ((List<?>) browser.executeScript(script, selector))
        .stream().map(String::valueOf).toList();
  }

  private static File onPath(String program) {
    return Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
        .map(directory -> Path.of(directory, program))
        .filter(Files::isExecutable)
        .findFirst()
        .orElseThrow(() -> new IllegalStateException(program + " is not on the path"))
        .toFile();
  }

  @Test
  void thePageShowsTheWindowAndItsSteps() {
    try (Served served =
        new Served(
            directory, Options.defaults().window(Duration.ofHours(1)), new ServiceOptions())) {
      served
          .post(
              "/v1/edges",
              "a,b,2024-05-31T12:00:00Z\na,c,2024-05-31T12:00:30Z\nb,c,2024-05-31T12:05:07Z")
          .ok();
      browser.get(served.url.toString());
      await(() -> texts("#steps title").size() == 2);
      assertThat(texts("#steps title"))
          .containsExactly("2024-05-31 12:00:00: 2 events", "2024-05-31 12:05:00: 1 events");
      assertThat(texts("#window"))
          .containsExactly("window 1h in steps of 1m · clock 2024-05-31 12:05:07 UTC");
    }
  }

  @Test
  void theTopTenOfAWatchMoves() {
    try (Served served = new Served(directory)) {
      served.post("/v1/watches", "{\"algorithm\": \"degree\"}");
      served.post("/v1/edges", "a b\na c\nb c").ok();
      browser.get(served.url.toString());
      await(() -> texts("#top .key").equals(List.of("a", "b", "c")));
      served.post("/v1/edges", "c a\nc b\nc d").ok();
      await(() -> texts("#top .key").equals(List.of("c", "a", "b", "d")));
    }
  }
}
