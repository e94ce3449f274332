# shellcheck shell=sh
# Sourced by the scripts beside it. "use_jdk java" or "use_jdk javac" exports a JAVA_HOME of
# version 25 or later that has that program, or says how to get one and exits.

jdk_fits() {
  [ -x "$1/bin/$2" ] && [ -r "$1/release" ] || return 1
  while IFS='=' read -r jdk_key jdk_value; do
    if [ "$jdk_key" = JAVA_VERSION ]; then
      jdk_value=${jdk_value#\"}
      [ "${jdk_value%%[!0-9]*}" -ge 25 ] 2>/dev/null
      return
    fi
  done <"$1/release"
  return 1
}

first_jdk() {
  jdk_program=$1
  shift
  for jdk_home; do
    if jdk_fits "$jdk_home" "$jdk_program"; then
      export JAVA_HOME="$jdk_home"
      return 0
    fi
  done
  return 1
}

use_jdk() {
  first_jdk "$1" "${JAVA_HOME:-}" && return
  jdk_on_path=$(readlink -f "$(command -v java)" 2>/dev/null) || jdk_on_path=
  first_jdk "$1" "${jdk_on_path%/bin/java}" \
    /usr/lib/jvm/* /usr/lib64/jvm/* /usr/java/* /usr/local/*jdk* /opt/*jdk* /opt/java/* \
    "${SDKMAN_DIR:-${HOME:-}/.sdkman}"/candidates/java/* \
    "${HOME:-}"/.jdks/* "${HOME:-}"/.gradle/jdks/* \
    "${HOME:-}"/.asdf/installs/java/* "${HOME:-}"/.local/share/mise/installs/java/* \
    /Library/Java/JavaVirtualMachines/*/Contents/Home \
    "${HOME:-}"/Library/Java/JavaVirtualMachines/*/Contents/Home \
    /opt/homebrew/opt/openjdk*/libexec/openjdk.jdk/Contents/Home \
    /usr/local/opt/openjdk*/libexec/openjdk.jdk/Contents/Home && return
  # The java on the path may be a version manager's script, which only running it sees through.
  first_jdk "$1" "$(java -XshowSettings:properties -version 2>&1 | sed -n 's/^ *java\.home = //p')" &&
    return
  echo "varve: Java 25 or later is needed, and no such JDK was found." >&2
  echo "Install one (https://adoptium.net, 'sdk install java', or the package openjdk-25-jdk), or set JAVA_HOME to it." >&2
  exit 1
}
