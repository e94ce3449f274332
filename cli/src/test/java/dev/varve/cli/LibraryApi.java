package dev.varve.cli;

import java.io.File;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.lang.module.ModuleReference;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The packages that Varve's modules export to everybody. */
final class LibraryApi {
  private LibraryApi() {}

  static List<String> packages() {
    return modules().stream().flatMap(LibraryApi::exports).toList();
  }

  private static List<ModuleReference> modules() {
    return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
        .map(Path::of)
        .filter(entry -> entry.getFileName().toString().matches("classes|varve-.*\\.jar"))
        .flatMap(entry -> ModuleFinder.of(entry).findAll().stream())
        .toList();
  }

  private static Stream<String> exports(ModuleReference module) {
    return module.descriptor().exports().stream()
        .filter(export -> !export.isQualified())
        .map(ModuleDescriptor.Exports::source);
  }
}
