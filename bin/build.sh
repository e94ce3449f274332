# shellcheck shell=sh disable=SC2154
# Sourced by bin/varve in a clone. "build_if_needed" leaves the jars in $built/lib.

# Runs find on the poms and main sources, with the given tests and actions.
find_sources() (
  cd "$root" &&
    find . \( -name target -o -name .git -o -name test -o -path ./bench -o -path ./connectors/spark \) \
      -prune -o \( -name pom.xml -o -path '*/src/*' \) "$@"
)

sources_checksum() {
  find_sources -type f -exec cksum {} + | LC_ALL=C sort | cksum
}

# Times are quick to compare. Where they disagree, as in a copied checkout, the contents decide.
is_built() {
  [ -f "$built/sources" ] || return 1
  [ -z "$(find_sources -newer "$built/sources" -print)" ] ||
    [ "$(sources_checksum)" = "$(cat "$built/sources")" ]
}

fail() {
  echo "varve: $1" >&2
  exit 1
}

build() {
  use_jdk javac
  echo "varve: building, which is needed only when the sources have changed" >&2
  checksum=$(sources_checksum)
  : >"$built.started"
  rm -rf "$root"/cli/target/varve-[0-9]*/
  if ! (cd "$root" && mvn -B -q -pl cli -am package -Dmaven.test.skip -Dvarve.quick -Dvarve.package=dir) \
    </dev/null >"$built.log" 2>&1; then
    cat "$built.log" >&2
    fail "the build failed"
  fi
  # The jars of a command that is still running are unlinked, never overwritten.
  rm -rf "$built"
  mkdir "$built"
  mv "$root"/cli/target/varve-[0-9]*/varve-*/lib "$built/lib"
  (VARVE_CACHE=${VARVE_CACHE:-wait} && find_cache)
  echo "$checksum" >"$built/sources.new"
  touch -r "$built.started" "$built/sources.new"
  mv "$built/sources.new" "$built/sources"
}

build_if_needed() {
  is_built && return
  obstacle=
  command -v mvn >/dev/null || obstacle="Maven is not installed (the package is called maven)"
  { mkdir -p "${built%/*}" && [ -w "${built%/*}" ]; } 2>/dev/null || obstacle="$root is not writable"
  if [ -n "$obstacle" ]; then
    [ -f "$built/sources" ] || fail "cannot build: $obstacle"
    echo "varve: using the last build, though the sources have changed: $obstacle" >&2
    return
  fi
  (
    flock 9 2>/dev/null || : # Not every system has it.
    is_built || build 9>&-
  ) 9>"$built.lock"
}
