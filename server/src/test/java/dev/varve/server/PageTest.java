package dev.varve.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.Options;
import dev.varve.SnapshotOptions;
import dev.varve.Varve;
import dev.varve.core.Batch;
import dev.varve.core.Combine;
import dev.varve.query.RunOptions;
import dev.varve.query.algorithms.PageRank;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Dimension;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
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
    browser.manage().window().setSize(new Dimension(1280, 1400));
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

      assertThat(texts("#top .key")).startsWith(MARKUP);

      browser.findElement(By.cssSelector("#top button")).click();
      await(() -> !texts(".neighbor .vertex title").isEmpty());
      assertThat(texts(".neighbor .vertex title"))
          .containsExactlyInAnyOrder("..", "a\\u202eb", wide, "9223372036854775807");
      search("..");
      await(() -> texts(".neighbor .vertex title").equals(List.of(MARKUP)));
      assertThat(texts("main img")).isEmpty();
      assertThat(browser.getTitle()).isEqualTo("Varve");

      for (int width : List.of(360, 800, 1280)) {
        browser.executeCdpCommand(
            "Emulation.setDeviceMetricsOverride",
            Map.of("width", width, "height", 800, "deviceScaleFactor", 1, "mobile", false));
        for (String view : List.of("Explore", "Analyse", "Watches", "Data", "Machine")) {
          open(view);
          assertThat((Long) browser.executeScript("return document.documentElement.scrollWidth"))
              .isLessThanOrEqualTo(width);
        }
      }
      await(
          () ->
              texts("#snapshots td").toString().contains(MARKUP)
                  && !texts("#chunks b").equals(List.of("0 B")));
      await(
          () -> {
            served.store.commit(new Batch().add(1, 2));
            return !texts("#rate").contains("0") && texts("#log.flowing, .curve").size() == 2;
          });
      // The page's policy forbids all that is not its own, so any such load would be logged here.
      assertThat(browser.manage().logs().get(LogType.BROWSER)).isEmpty();

      open("Explore");
      search("<b>nobody");
      await(() -> texts("#matches .problem").equals(List.of("No key starts with <b>nobody")));
      search("www");
      await(
          () ->
              texts("#name").equals(List.of(wide))
                  && texts("#matches .problem").equals(List.of("")));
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
          "fetch(arguments[0], {method: 'POST', mode: 'no-cors', body: '1"
              + " 2'}).finally(arguments[1])",
          served.url + "/v1/edges");
      assertThat(served.get("/metrics").text()).contains("route=\"/v1/edges\",status=\"403\"");
      assertThat(served.store.version()).isZero();
    } finally {
      browser.executeCdpCommand("Page.setBypassCSP", Map.of("enabled", false));
    }
  }

  private static void search(String key) {
    type("#key", key, Keys.ENTER);
  }

  /** Fails with what the page shows, if a condition takes too long. */
  private static void await(BooleanSupplier condition) {
    long start = System.nanoTime();
    Served.await(
        () -> {
          assertThat(Duration.ofNanos(System.nanoTime() - start))
              .as(() -> browser.findElement(By.tagName("body")).getText())
              .isLessThan(Duration.ofSeconds(Long.getLong("varve.patience", 60)));
          return condition.getAsBoolean();
        });
  }

  private static void open(String view) {
    browser.findElement(By.linkText(view)).click();
    await(() -> texts("nav [aria-current]").equals(List.of(view)));
  }

  private static void type(String selector, CharSequence... keys) {
    find(selector).clear();
    find(selector).sendKeys(keys);
  }

  private static WebElement find(String selector) {
    await(
        () ->
            Boolean.TRUE.equals(
                browser.executeScript(
                    "return document.querySelector(arguments[0])?.checkVisibility()", selector)));
    return browser.findElement(By.cssSelector(selector));
  }

  private static void choose(String selector, String value) {
    find(selector).findElement(By.cssSelector("[value='" + value + "']")).click();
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
  void aDroppedFileLeadsToAnInsight() throws IOException {
    Path file =
        Files.writeString(
            directory.resolve("paid.csv"),
            """
            day,branch,one,other,way,amount
            2020-01-01,x,ada,bob,wire,900
            2020-01-02,x,bob,cy,wire,880
            2020-01-03,y,cy,ada,"a,<b>",850
            2024-01-01,y,ada,dan,wire,5
            """);
    try (Served served =
        new Served(
            directory,
            Options.defaults().combine(Combine.SUM).windowOfAllTime(),
            new ServiceOptions())) {
      browser.get(served.url.toString());
      assertThat(find("#welcome").getText()).contains("empty");
      await(() -> texts("#command").getFirst().contains(served.url + "/v1/edges"));
      find("#drop input").sendKeys(file.toString());
      Map.of("source", "3", "target", "4", "kind", "5", "weight", "6")
          .forEach((name, column) -> choose("#columns [name=" + name + "]", column));
      assertThat(texts("#columns td")).contains("ada", "a,<b>");
      find("#columns button").click();
      find("#outcome button").click();

      find("#top button").click();
      await(() -> texts(".neighbor.out .vertex title").equals(List.of("bob", "dan")));
      assertThat(texts(".neighbor.in .note")).containsExactly("850 · a,<b>");
      find(".neighbor.out .edge").sendKeys(Keys.ENTER);
      await(
          () ->
              texts("#events td")
                  .equals(List.of("2020-01-01 00:00:00", "ada", "bob", "wire", "900")));

      // The timeline spans four years, which are far more than 240 of the store's steps.
      await(() -> texts("#timeline .bars rect").size() >= 2);
      new Actions(browser)
          .moveToElement(find("#timeline"))
          .clickAndHold()
          .moveByOffset(find("#timeline").getSize().getWidth() / 2 - 2, 0)
          .release()
          .perform();
      await(
          () ->
              texts(".neighbor .vertex title").equals(List.of("dan"))
                  && texts("#edges").equals(List.of("1")));
      browser.navigate().back();
      await(() -> texts("#edges").equals(List.of("4")));
      find("#kinds input[value='a,<b>']").click();
      await(() -> texts("#edges").equals(List.of("1")));
      browser.navigate().refresh();
      await(() -> texts(".neighbor .vertex title").equals(List.of("cy")));
      find("#whole").click();

      open("Analyse");
      type("#cycles [name=within]", "3d", Keys.ENTER);
      await(() -> texts("#ways .chain title").equals(List.of("ada", "bob", "cy")));
      assertThat(texts("#ways .chain .note")).first().isEqualTo("2020-01-01 00:00:00 · wire · 900");
      choose("#job select", "bfs");
      type("#job [name=source]", "nobody", Keys.ENTER);
      await(() -> texts("#job > .problem").getFirst().contains("nobody"));
      type("#job [name=source]", "bob", Keys.ENTER);
      await(() -> texts("#job .answer .key").equals(List.of("dan", "ada", "cy", "bob")));
      assertThat(texts("#job > .problem")).containsExactly("");

      browser.executeCdpCommand(
          "Browser.setDownloadBehavior",
          Map.of("behavior", "allow", "downloadPath", directory.toString()));
      find("#job .downloads button").click();
      await(() -> directory.resolve("bfs.csv").toFile().length() > 0);
      assertThat(Files.readAllLines(directory.resolve("bfs.csv")))
          .contains("vertex,value", "dan,3");
    }
  }

  @Test
  void aHubIsPagedAPathIsDrawnAndALongRunIsCancelled() {
    Options summed = Options.defaults().combine(Combine.SUM).windowOfAllTime();
    try (Served served = new Served(directory, summed, new ServiceOptions())) {
      Batch batch = new Batch().at(Instant.EPOCH);
      IntStream.rangeClosed(1, 25).forEach(amount -> batch.add("hub", "v" + amount, amount));
      served.store.commit(batch.at(Instant.ofEpochSecond(60)).add("v3", "end", 7));
      browser.get(served.url + "/#vertex=hub");
      await(() -> texts(".neighbor .vertex title").size() == 20);
      assertThat(texts(".neighbor .vertex title")).startsWith("v25", "v24");
      find("#sides .pager:last-child button:last-child").click();
      await(() -> texts(".neighbor .vertex title").equals(List.of("v5", "v4", "v3", "v2", "v1")));
      type("#filter [name=min-weight]", "24", Keys.ENTER);
      await(() -> texts("#edges").equals(List.of("2")));
      await(() -> texts(".neighbor .vertex title").equals(List.of("v25", "v24")));
      find("#whole").click();
      await(() -> texts(".neighbor .vertex title").size() == 20);
      find(".neighbor .vertex").sendKeys(Keys.ENTER);
      await(() -> texts("#name").equals(List.of("v25")));
      assertThat(texts(".neighbor .vertex title")).containsExactly("hub");

      open("Analyse");
      type("#path [name=start]", "hub");
      type("#path [name=end]", "end", Keys.ENTER);
      await(() -> texts("#ways .chain title").equals(List.of("hub", "v3", "end")));
      assertThat(texts("#ways .chain .note"))
          .containsExactly("1970-01-01 00:00:00 · 3", "1970-01-01 00:01:00 · 7");

      type("#job [name=iterations]", "2000000000", Keys.ENTER);
      find("#running progress[value]");
      // The open vertex must not make it a personalised PageRank.
      assertThat(find("#job [name=source]").getDomProperty("value")).isEmpty();
      browser.navigate().refresh();
      find("#running progress[value]");
      await(() -> activeJobs(served).equals(List.of("running")));
      find("#running button").click();
      await(() -> activeJobs(served).isEmpty());
      assertThat(browser.getCurrentUrl()).doesNotContain("run=");
    }
  }

  /** A job that has ended may or may not be listed, since cancelling it again forgets it. */
  private static List<String> activeJobs(Served served) {
    return served.get("/v1/jobs").all("state").stream()
        .filter(List.of("queued", "running")::contains)
        .toList();
  }

  @Test
  void everyControlHasANameAndTheColoursFollowTheSystem() {
    Options summed = Options.defaults().combine(Combine.SUM).windowOfAllTime();
    try (Served served = new Served(directory, summed, new ServiceOptions())) {
      served.store.commit(new Batch().at(Instant.EPOCH).kind("card").add("a", "b", 1));
      browser.get(served.url + "/#vertex=a");
      find(".neighbor");
      for (String view : List.of("Explore", "Analyse", "Watches", "Data")) {
        open(view);
        await(() -> texts("[aria-busy=true]").isEmpty());
        assertThat(browser.findElements(By.cssSelector("input, select, button, [tabindex]")))
            .filteredOn(WebElement::isDisplayed)
            .isNotEmpty()
            .allSatisfy(
                control ->
                    assertThat(control.getAccessibleName())
                        .as(control.getDomProperty("outerHTML"))
                        .isNotBlank());
      }
      assertThat(background("dark")).isNotEqualTo(background("light"));
    }
  }

  private static String background(String scheme) {
    browser.executeCdpCommand(
        "Emulation.setEmulatedMedia",
        Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", scheme))));
    return find("body").getCssValue("background-color");
  }

  @Test
  void severalFilesAreTakenAndARefusalOffersItsWaysOut() throws IOException {
    Path packed = directory.resolve("first.txt.gz");
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(packed))) {
      out.write("1 2\n".getBytes(UTF_8));
    }
    Path second =
        Files.writeString(
            directory.resolve("second.csv"), "source,target,type,weight\na,b,Undirected,3\n");
    try (Served served = new Served(directory.resolve("store"))) {
      browser.get(served.url.toString());
      find("#drop input").sendKeys(packed + "\n" + second);
      choose("#columns [name=undirected]", "both-ways");
      find("#columns button").click();
      choose("#columns [name=weight]", "none");
      find("#columns button").click();
      await(() -> texts("#edges").equals(List.of("3")));
      assertThat(texts("#outcome span"))
          .anyMatch(line -> line.startsWith("first.txt.gz: stored 1"))
          .anyMatch(line -> line.startsWith("second.csv: stored 2"));

      browser.get(served.url + "/#view=data&from=yesterday");
      await(() -> !texts("#counts .problem").contains(""));
      find("#tables .downloads button").click();
      await(() -> texts("#tables .downloads .problem").getFirst().contains("yesterday"));
    }
  }

  @Test
  void aFileThatIsDroppedWhileAnotherIsSentWaitsItsTurn() {
    try (Served served = new Served(directory)) {
      browser.get(served.url.toString());
      await(() -> texts("#edges").equals(List.of("0")));
      browser.executeScript(
          """
          for (const [name, row] of [["first.txt", "a b"], ["second.txt", "c d"]]) {
            const dataTransfer = new DataTransfer();
            dataTransfer.items.add(new File([row], name));
            dispatchEvent(new DragEvent("drop", { dataTransfer }));
          }
          """);
      await(() -> texts("#outcome button").equals(List.of("Explore")));
      assertThat(texts("#outcome span"))
          .containsExactly("first.txt: stored 1 update", "second.txt: stored 1 update", "Explore");
      await(() -> texts("#edges").equals(List.of("2")));
    }
  }

  @Test
  void anAlertIsStartedSeenAndDropped() {
    try (Served served = new Served(directory)) {
      served.post("/v1/edges", "a b").ok();
      browser.get(served.url + "/#view=watches");
      type("#watches [name=above]", "1", Keys.ENTER);
      await(() -> texts("#watched .note").contains("No vertex passes now."));
      served.post("/v1/edges", "a c").ok();
      await(() -> texts("#watched li .key").equals(List.of("a")));
      find("#watches li .quiet").click();
      await(() -> texts("#watches li").isEmpty());
      assertThat(served.get("/v1/watches").all("id")).isEmpty();
    }
  }

  @Test
  void whileCommitsArriveTheFocusStaysAndThePictureFollows() {
    try (Served served = new Served(directory)) {
      served.post("/v1/edges", "a b\na c\nb c\nd a").ok();
      browser.get(served.url + "/#vertex=a");
      WebElement first = find("#top button");
      browser.executeScript("arguments[0].focus()", first);
      served.post("/v1/edges", "b d\nb e\nb f\na e").ok();
      await(
          () ->
              texts("#top .key").getFirst().equals("b")
                  && texts(".neighbor.out .vertex title").equals(List.of("b", "c", "e")));
      assertThat(browser.switchTo().activeElement()).isEqualTo(first);

      // Each head's tip is to the right of its barbs, and sources are on the left.
      assertThat(
              browser.executeScript(
                  """
                  const x = (node) => node.getBoundingClientRect().x;
                  return [...document.querySelectorAll(".neighbor")].every((spoke) => {
                    const [barb, tip] = spoke.querySelector(".head").getAttribute("d").match(/(?<=[ML])[-\\d.]+/g).map(Number);
                    return tip > barb && spoke.matches(".in") === x(spoke.querySelector("circle")) < x(document.querySelector(".centre"));
                  });\
                  """))
          .isEqualTo(true);

      new Actions(browser).clickAndHold(find("#top button")).perform();
      served.post("/v1/edges", "e 1\ne 2\ne 3\ne 4\ne 5").ok();
      await(
          () ->
              texts("#edges").equals(List.of("13"))
                  && texts("#version").equals(List.of("3"))
                  && texts(".old.shown").isEmpty());
      new Actions(browser).release().perform();
      await(() -> texts("#name").equals(List.of("b")) && texts("#top .key").getFirst().equals("e"));
    }
  }

  @Test
  void thePageNoticesSilenceAndAnotherStore() throws IOException {
    int port;
    try (Served served = new Served(directory.resolve("one"))) {
      served.post("/v1/edges", "a b").ok();
      port = served.url.getPort();
      browser.get(served.url.toString());
      await(() -> texts("#edges").equals(List.of("1")));
    }
    // Like a stopped process, this takes connections and never answers.
    try (ServerSocket _ = new ServerSocket(port, 50, InetAddress.getLoopbackAddress())) {
      await(() -> texts("#health").contains("no answer"));
    }
    try (Varve other = Varve.open(directory.resolve("other"))) {
      other.commit(new Batch().add(1, 2).add(2, 3));
      try (Service _ = Service.start(other, new ServiceOptions().listen("127.0.0.1", port))) {
        await(() -> texts("#edges").equals(List.of("2")) && texts("#health").contains("live"));
      }
    }
  }

  @Test
  void theTopTenMovesWhateverAlertsThereAre() {
    try (Served served = new Served(directory)) {
      served.post("/v1/watches", "{\"algorithm\": \"degree\", \"above\": 100}").ok();
      served.post("/v1/edges", "a b\na c\nb c").ok();
      browser.get(served.url.toString());
      await(() -> texts("#top .key").equals(List.of("a", "b", "c")));
      served.post("/v1/edges", "c a\nc b\nc d").ok();
      await(() -> texts("#top .key").equals(List.of("c", "a", "b", "d")));
    }
  }
}
