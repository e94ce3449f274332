package dev.varve.server.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.varve.core.BadInputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.regex.Pattern;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;

/** Sets up TLS from the PEM files that certificate authorities hand out. */
public final class Pem {
  private Pem() {}

  public static SSLContext context(Path certificates, Path keyFile) {
    Certificate[] chain = chain(certificates);
    List<byte[]> keys = blocks(keyFile, "PRIVATE KEY");
    if (keys.isEmpty()) {
      throw new BadInputException(
          keyFile + " has no unencrypted PKCS #8 key; 'openssl pkcs8 -topk8 -nocrypt' makes one");
    }
    try {
      PublicKey shown = chain[0].getPublicKey();
      PrivateKey key =
          KeyFactory.getInstance(shown.getAlgorithm())
              .generatePrivate(new PKCS8EncodedKeySpec(keys.getFirst()));
      requirePair(shown, key);
      char[] noPassword = {};
      KeyStore store = KeyStore.getInstance("PKCS12");
      store.load(null, null);
      store.setKeyEntry("varve", key, noPassword, chain);
      KeyManagerFactory managers = KeyManagerFactory.getInstance("PKIX");
      managers.init(store, noPassword);
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(managers.getKeyManagers(), null, null);
      return context;
    } catch (GeneralSecurityException | IOException e) {
      throw new BadInputException(
          keyFile + " cannot be used with " + certificates + ": " + e.getMessage(), e);
    }
  }

  private static Certificate[] chain(Path file) {
    List<Certificate> chain = new ArrayList<>();
    try {
      CertificateFactory factory = CertificateFactory.getInstance("X.509");
      for (byte[] block : blocks(file, "CERTIFICATE")) {
        chain.add(factory.generateCertificate(new ByteArrayInputStream(block)));
      }
    } catch (CertificateException e) {
      throw new BadInputException(file + " has a damaged certificate: " + e.getMessage(), e);
    }
    if (chain.isEmpty()) {
      throw new BadInputException(file + " has no certificate in PEM form");
    }
    return chain.toArray(Certificate[]::new);
  }

  /** A wrong key would otherwise show only as a failed handshake at every client. */
  private static void requirePair(PublicKey shown, PrivateKey key) throws GeneralSecurityException {
    Signature signature =
        Signature.getInstance(
            switch (key.getAlgorithm()) {
              case "RSA" -> "SHA256withRSA";
              case "EC" -> "SHA256withECDSA";
              default -> key.getAlgorithm();
            });
    signature.initSign(key);
    byte[] signed = signature.sign();
    signature.initVerify(shown);
    if (!signature.verify(signed)) {
      throw new GeneralSecurityException("it is the key of another certificate");
    }
  }

  private static List<byte[]> blocks(Path file, String label) {
    try {
      return Pattern.compile("-----BEGIN " + label + "-----([^-]*)-----END ")
          .matcher(Files.readString(file, ISO_8859_1))
          .results()
          .map(block -> Base64.getMimeDecoder().decode(block.group(1)))
          .toList();
    } catch (IOException | IllegalArgumentException e) {
      throw new BadInputException(file + " cannot be read: " + e, e);
    }
  }
}
