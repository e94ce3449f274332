package dev.varve.cli.options;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.varve.cli.output.Units;
import dev.varve.core.BadInputException;
import dev.varve.server.ServiceOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where the service listens, who may use it, and how much. */
public final class ListenOptions {
  @Option(names = "--port", paramLabel = "N", description = "0 picks a free one (default: 7420).")
  int port = 7420;

  @Option(
      names = "--host",
      paramLabel = "ADDRESS",
      description = "Where to listen (default: 127.0.0.1). All but loopback needs a token.")
  String host = "127.0.0.1";

  @Option(
      names = "--allow-host",
      paramLabel = "NAME",
      description = "A name by which clients reach the service. Repeatable.")
  List<String> allowedHosts = new ArrayList<>();

  @Option(
      names = "--token-file",
      paramLabel = "FILE",
      description = "Holds the token that clients must send (default: the variable VARVE_TOKEN).")
  @Nullable Path tokenFile;

  @Option(names = "--tls-cert", paramLabel = "FILE", description = "Speak TLS: the chain, as PEM.")
  @Nullable Path certificates;

  @Option(names = "--tls-key", paramLabel = "FILE", description = "Its private key, as PEM.")
  @Nullable Path key;

  @Option(
      names = "--backup-dir",
      paramLabel = "DIR",
      description = "Let clients ask for backups, which go here.")
  @Nullable Path backups;

  @Option(
      names = "--max-body",
      paramLabel = "SIZE",
      converter = Units.Size.class,
      description = "The largest request (default: 64m).")
  @Nullable Long maxBody;

  @Option(
      names = "--max-requests",
      paramLabel = "N",
      converter = Units.Count.class,
      description = "The most requests under way (default: 256).")
  @Nullable Integer maxRequests;

  @Option(
      names = "--max-jobs",
      paramLabel = "N",
      converter = Units.Count.class,
      description = "The most jobs running or waiting (default: 8).")
  @Nullable Integer maxJobs;

  /** Returns the options, or refuses them before a store is created. */
  public ServiceOptions options() throws IOException {
    ServiceOptions options =
        new ServiceOptions().listen(host, port).allowHosts(allowedHosts).backups(backups);
    token().ifPresent(options::token);
    Optional.ofNullable(maxBody).ifPresent(options::maxBody);
    Optional.ofNullable(maxRequests).ifPresent(options::maxRequests);
    Optional.ofNullable(maxJobs).ifPresent(options::maxJobs);
    if (certificates != null && key != null) {
      options.tls(certificates, key);
    } else if (certificates != null || key != null) {
      throw new BadInputException("--tls-cert and --tls-key go together");
    }
    var _ = options.address();
    return options;
  }

  private Optional<String> token() throws IOException {
    try {
      return tokenFile == null
          ? Optional.ofNullable(System.getenv("VARVE_TOKEN"))
          : Optional.of(Files.readString(tokenFile, ISO_8859_1).strip());
    } catch (NoSuchFileException e) {
      throw new BadInputException("there is no file " + tokenFile, e);
    }
  }
}
