package dev.varve.cli;

import static java.util.stream.Collectors.joining;

import java.io.File;
import java.io.IOException;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.lang.module.ModuleReader;
import java.lang.module.ModuleReference;
import java.lang.reflect.AnnotatedType;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** What the library's exported types promise, to source code and to compiled code. */
final class LibraryApi {
  private final Promises promises = new Promises();
  private final List<Class<?>> types;

  private LibraryApi(List<Class<?>> classes) {
    types = classes.stream().filter(LibraryApi::isVisible).toList();
  }

  /** Describes the packages that Varve's modules export to everybody. */
  static Promises describe() throws IOException, ClassNotFoundException {
    List<Class<?>> classes = new ArrayList<>();
    for (ModuleReference module : modules()) {
      List<String> exported = exports(module).toList();
      try (ModuleReader reader = module.open();
          Stream<String> files = reader.list()) {
        for (String file :
            files.filter(name -> name.matches("[\\w/$]+/[\\w$]+\\.class")).toList()) {
          String name = file.replace(".class", "").replace('/', '.');
          if (exported.contains(name.substring(0, name.lastIndexOf('.')))) {
            classes.add(Class.forName(name, false, LibraryApi.class.getClassLoader()));
          }
        }
      }
    }
    Promises promises = describe(classes);
    for (ModuleReference module : modules()) {
      String subject = "module " + module.descriptor().name();
      for (String exported : exports(module).toList()) {
        promises.offer(subject, "exports " + exported);
        module.descriptor().requires().stream()
            .filter(
                other -> other.modifiers().contains(ModuleDescriptor.Requires.Modifier.TRANSITIVE))
            .forEach(other -> promises.offer(subject, "passes on " + other.name()));
      }
    }
    return promises;
  }

  static Promises describe(List<Class<?>> classes) {
    LibraryApi api = new LibraryApi(classes);
    api.types.forEach(api::add);
    return api.promises;
  }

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

  private void add(Class<?> type) {
    String name = type.getName();
    promises.offer(name, "is " + kind(type) + variables(type.getTypeParameters()));
    supertypes(type)
        .forEach(parent -> promises.offer(name, "extends " + brief(parent.getTypeName())));
    if (type.isSealed() && types.containsAll(List.of(type.getPermittedSubclasses()))) {
      promises.offer(
          name,
          Stream.of(type.getPermittedSubclasses())
              .map(Class::getName)
              .sorted()
              .collect(joining(", ", "a switch needs only ", "")));
    }
    if (type.isRecord()) {
      promises.offer(
          name,
          Stream.of(type.getRecordComponents())
              .map(component -> text(component.getAnnotatedType()) + " " + component.getName())
              .collect(joining(", ", "has the components (", ")")));
    }
    boolean open = isOpen(type);
    if (open) {
      promises.offer(name, "may be extended");
    }
    for (Constructor<?> constructor : type.getDeclaredConstructors()) {
      if (isVisible(constructor, open)) {
        String only = Modifier.isAbstract(type.getModifiers()) ? "super" : "new";
        promises.offer(name, signature(constructor, only));
      }
    }
    members(type)
        .filter(member -> isVisible(member, open))
        .forEach(member -> add(name, member, open));
  }

  private void add(String type, Member member, boolean open) {
    int modifiers = member.getModifiers();
    if (member instanceof Field field) {
      String kind = text(field.getAnnotatedType());
      promises.offer(type, flags(field) + kind + " " + field.getName() + constant(field));
    } else if (member instanceof Method method && !isOfEveryObject(method)) {
      String signature =
          signature(method, text(method.getAnnotatedReturnType()) + " " + method.getName());
      promises.offer(type, signature);
      if (open && Modifier.isAbstract(modifiers)) {
        promises.demand(type, signature);
      } else if (open && Modifier.isFinal(modifiers)) {
        promises.demand(type, "no override of " + signature);
      }
    }
  }

  /** Returns what a type declares and inherits, but from the JDK only what is abstract. */
  private static Stream<Member> members(Class<?> type) {
    Stream<Member> declared =
        Stream.<Class<?>>iterate(type, Objects::nonNull, Class::getSuperclass)
            .flatMap(
                each -> Stream.<Member[]>of(each.getDeclaredMethods(), each.getDeclaredFields()))
            .flatMap(Stream::of);
    return Stream.concat(
            declared, Stream.<Member[]>of(type.getMethods(), type.getFields()).flatMap(Stream::of))
        .filter(
            member ->
                member.getDeclaringClass().getClassLoader() == type.getClassLoader()
                    || Modifier.isAbstract(member.getModifiers()));
  }

  private Stream<Type> supertypes(Class<?> type) {
    return Stream.concat(
            Stream.ofNullable(type.getGenericSuperclass()), Stream.of(type.getGenericInterfaces()))
        .flatMap(
            parent -> {
              Class<?> raw =
                  (Class<?>)
                      (parent instanceof ParameterizedType full ? full.getRawType() : parent);
              if (raw == Object.class || raw == Record.class || raw == Enum.class) {
                return Stream.empty();
              }
              boolean named = types.contains(raw) || raw.getClassLoader() != type.getClassLoader();
              return Stream.concat(named ? Stream.of(parent) : Stream.empty(), supertypes(raw));
            });
  }

  private static String signature(Executable member, String name) {
    String parameters =
        Stream.of(member.getAnnotatedParameterTypes()).map(LibraryApi::text).collect(joining(", "));
    String checked =
        Stream.of(member.getExceptionTypes())
            .filter(thrown -> !RuntimeException.class.isAssignableFrom(thrown))
            .map(thrown -> " throws " + brief(thrown.getName()))
            .sorted()
            .collect(joining());
    return flags(member)
        + name
        + variables(member.getTypeParameters())
        + "("
        + (member.isVarArgs() ? parameters.replaceFirst("\\[]$", "...") : parameters)
        + ")"
        + checked;
  }

  private static String flags(Member member) {
    int shown =
        Modifier.PROTECTED | Modifier.STATIC | (member instanceof Field ? Modifier.FINAL : 0);
    return (Modifier.toString(member.getModifiers() & shown) + " ").stripLeading();
  }

  /** The compiler copies a constant into its users, so its value is a promise. */
  private static String constant(Field field) {
    boolean copied =
        Modifier.isStatic(field.getModifiers())
            && Modifier.isFinal(field.getModifiers())
            && (field.getType().isPrimitive() || field.getType() == String.class);
    try {
      return copied && field.trySetAccessible() ? " = " + field.get(null) : "";
    } catch (IllegalAccessException e) {
      throw new LinkageError(field.toString(), e);
    }
  }

  private static String variables(TypeVariable<?>[] variables) {
    return variables.length == 0
        ? ""
        : Stream.of(variables)
            .map(
                variable ->
                    Stream.of(variable.getAnnotatedBounds())
                        .map(LibraryApi::text)
                        .collect(joining(" & ", variable.getName() + " extends ", "")))
            .collect(joining(", ", "<", ">"));
  }

  private static String text(AnnotatedType type) {
    return brief(type.toString().replace("@org.jspecify.annotations.Nullable()", "@Nullable"));
  }

  private static String brief(String name) {
    return name.replaceAll("\\bjava\\.lang\\.(?=[A-Z])", "");
  }

  private static String kind(Class<?> type) {
    if (type.isInterface()) {
      return type.isAnnotation() ? "an annotation" : "an interface";
    }
    return type.isEnum() ? "an enum" : type.isRecord() ? "a record" : "a class";
  }

  private static boolean isOfEveryObject(Method method) {
    return Stream.of(Object.class.getMethods())
        .filter(other -> other.getName().equals(method.getName()))
        .anyMatch(other -> Arrays.equals(other.getParameterTypes(), method.getParameterTypes()));
  }

  private static boolean isOpen(Class<?> type) {
    return !type.isSealed()
        && !Modifier.isFinal(type.getModifiers())
        && (type.isInterface()
            || Stream.of(type.getDeclaredConstructors()).anyMatch(each -> isVisible(each, true)));
  }

  private static boolean isVisible(Member member, boolean inOpenType) {
    int modifiers = member.getModifiers();
    return !member.isSynthetic()
        && (Modifier.isPublic(modifiers) || (inOpenType && Modifier.isProtected(modifiers)));
  }

  private static boolean isVisible(Class<?> type) {
    return (type.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) != 0
        && (type.getEnclosingClass() == null || isVisible(type.getEnclosingClass()));
  }
}
