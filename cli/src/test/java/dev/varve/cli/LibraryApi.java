package dev.varve.cli;

import java.io.File;
import java.io.IOException;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.lang.module.ModuleReader;
import java.lang.module.ModuleReference;
import java.lang.reflect.Modifier;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The packages that Varve's modules export to everybody. */
final class LibraryApi {
  private LibraryApi() {}

  static List<String> packages() {
    return modules().stream().flatMap(LibraryApi::exports).toList();
  }

  /** Returns the simple names of the public types in those packages, without nested ones. */
  static List<String> types() throws IOException, ClassNotFoundException {
    List<String> packages = packages();
    List<String> types = new ArrayList<>();
    for (ModuleReference module : modules()) {
      try (ModuleReader reader = module.open()) {
        for (String file : reader.list().filter(name -> name.matches("[\\w/]+\\.class")).toList()) {
          String name = file.replace(".class", "").replace('/', '.');
          if (packages.contains(name.substring(0, name.lastIndexOf('.')))) {
            Class<?> type = Class.forName(name, false, LibraryApi.class.getClassLoader());
            if (Modifier.isPublic(type.getModifiers())) {
              types.add(type.getSimpleName());
            }
          }
        }
      }
    }
    return types;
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
