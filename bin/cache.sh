# shellcheck shell=sh disable=SC2034,SC2086,SC2154,SC3013
# Sourced by bin/varve. The JVM starts sooner from a cache of the classes and profiles that the
# usual commands need. "find_cache" sets $cache to that file, or to nothing; it never fails.

# Machine code stays out of the cache, since it may not run on another processor.
cache_flags="-XX:+UnlockDiagnosticVMOptions -XX:-AOTAdapterCaching -XX:-AOTStubCaching"

# A lock is a link to the id of the process that holds it, so one that was killed holds nothing.
try_lock() {
  ln -s "$2" "$1" 2>/dev/null && return
  holder=$(readlink "$1") || return 1
  [ -d "/proc/$holder" ] || kill -0 "$holder" 2>/dev/null || [ "$(readlink "$1")" != "$holder" ] || rm -f "$1"
  return 1
}

# Each JDK has a cache of its own.
name_cache() {
  cache_name=varve
  while IFS='="' read -r jdk_key _ jdk_value _; do
    case $jdk_key in
      JAVA_RUNTIME_VERSION | OS_ARCH) cache_name=$cache_name-$jdk_value ;;
    esac
  done <"$JAVA_HOME/release"
  cache_name=$cache_name.aot
}

# The JVM crashes on a damaged cache, so each has a checksum beside it. That file is given the time
# of the jar that the cache was made for. A cache that could not be made is empty.
is_current() {
  [ -r "$1" ] && [ -r "$1.sum" ] && ! [ "$1.sum" -nt "$jar" ] && ! [ "$1.sum" -ot "$jar" ] &&
    read -r cache_sum <"$1.sum" && [ "$(cksum <"$1")" = "$cache_sum" ]
} 2>/dev/null

# Runs in a subshell, whose id only a child of it can tell.
make_cache() (
  maker=$(exec sh -c 'echo $PPID')
  try_lock "$1.lock" "$maker" || try_lock "$1.lock" "$maker" || exit 0
  trap 'rm -rf "$1.work" "$1.lock"' EXIT
  trap 'exit 130' INT TERM HUP
  rm -rf "$1.work" && mkdir "$1.work" || exit 0
  unset JAVA_TOOL_OPTIONS JDK_JAVA_OPTIONS
  PMEM_IS_PMEM_FORCE=1 ${2:-} "$JAVA_HOME/bin/java" $jvm_flags $default_heap $cache_flags \
    "-XX:AOTCacheOutput=$1.work/new.aot" "-XX:ErrorFile=$1.work/crash" \
    -cp "$jar" dev.varve.cli.CacheTraining "$1.work/training" || : >"$1.work/new.aot"
  cksum <"$1.work/new.aot" >"$1.work/sum" && touch -r "$jar" "$1.work/sum" &&
    mv -f "$1.work/new.aot" "$1" && mv -f "$1.work/sum" "$1.sum"
) </dev/null >/dev/null 2>&1

# Succeeds only if it has waited for the new cache.
renew_cache() {
  mkdir -p "${1%/*}" 2>/dev/null || return 1
  if [ "${VARVE_CACHE:-}" = wait ]; then
    make_cache "$1" && is_current "$1"
  else
    (make_cache "$1" nice &) </dev/null >/dev/null 2>&1
    return 1
  fi
}

# The cache lies beside the jars, or among the user's caches if it cannot be written there.
find_cache() {
  cache=
  case "${VARVE_CACHE:-} ${JAVA_OPTS:-} ${JAVA_TOOL_OPTIONS:-} ${JDK_JAVA_OPTIONS:-}" in
    off\ *) return 0 ;;
    *-Xshare* | *Shared* | *ClassList* | *ArchiveClasses* | *AOT*) return 0 ;; # The JVM refuses these beside a cache.
  esac
  name_cache
  cache=$built/lib/$cache_name
  if ! is_current "$cache"; then
    [ -w "$built/lib" ] || cache=${XDG_CACHE_HOME:-${HOME:-/dev/null}/.cache}/varve$built/$cache_name
    is_current "$cache" || renew_cache "$cache" || cache=
  fi
  [ -s "$cache" ] || cache=
}
