# shellcheck shell=sh disable=SC2034,SC2086,SC2154,SC3013
# Sourced by bin/varve. The JVM starts sooner from a cache of the classes and profiles that the
# usual commands need. "find_cache" sets $cache to that file, or to nothing; it never fails.

# Machine code stays out of the cache, since it may not run on another processor.
cache_flags="-XX:+UnlockDiagnosticVMOptions -XX:-AOTAdapterCaching -XX:-AOTStubCaching"

# A cache is given the time of its jar, so a change to either shows.
is_current() {
  [ -r "$1" ] && ! [ "$1" -nt "$jar" ] && ! [ "$1" -ot "$jar" ]
}

# A cache gets its name only once it is whole and durable. One that cannot be made is left empty.
make_cache() (
  mkdir -p "${1%/*}" && exec 9>"$1.lock" && flock -n 9 && rm -rf "$1.work" && mkdir "$1.work" || exit 0
  unset JAVA_TOOL_OPTIONS JDK_JAVA_OPTIONS
  PMEM_IS_PMEM_FORCE=1 nice "$JAVA_HOME/bin/java" $jvm_flags $default_heap $cache_flags \
    "-XX:AOTCacheOutput=$1.work/new" "-XX:ErrorFile=$1.work/crash" \
    -cp "$jar" dev.varve.cli.CacheTraining "$1.work/training" || : >"$1.work/new"
  touch -r "$jar" "$1.work/new" && sync "$1.work/new" && mv -f "$1.work/new" "$1"
  rm -rf "$1.work"
) </dev/null >/dev/null 2>&1

# Each JDK has a cache of its own. It lies beside the jars, or else among the user's caches.
find_cache() {
  cache=
  case "${VARVE_CACHE:-} ${JAVA_OPTS:-} ${JAVA_TOOL_OPTIONS:-} ${JDK_JAVA_OPTIONS:-}" in
    off\ * | *-Xshare* | *Shared* | *ClassList* | *ArchiveClasses* | *AOT*) return 0 ;; # The JVM refuses these beside a cache.
  esac
  cache=$(cksum <"$JAVA_HOME/release")
  cache=$built/lib/varve-${cache%% *}.aot
  is_current "$cache" || [ -w "$built/lib" ] || cache=${XDG_CACHE_HOME:-${HOME:-/dev/null}/.cache}/varve$cache
  if ! is_current "$cache"; then
    if [ "${VARVE_CACHE:-}" = wait ]; then make_cache "$cache" || :; else (make_cache "$cache" &) >/dev/null 2>&1; fi
  fi
  is_current "$cache" && [ -s "$cache" ] || cache=
}
