#!/bin/sh
# Talks to "varve serve" with curl. Usage: client.sh [URL]; VARVE_TOKEN is sent if it is set.
set -eu
url=${1:-http://127.0.0.1:7420}

# The token goes in through a descriptor, so that it does not show in the list of processes.
call() {
  route=$1
  shift
  curl --silent --show-error --fail-with-body --write-out '\n' --header @/dev/fd/3 "$@" "$url$route" 3<<END
${VARVE_TOKEN:+Authorization: Bearer $VARVE_TOKEN}
END
}

member() {
  sed -n "s/.*\"$1\":\"\{0,1\}\([^\",}]*\).*/\1/p"
}

echo "One request is one commit, as text or as JSON:"
printf 'ada grace\nada alan\ngrace alan\n' | call /v1/edges --data-binary @-
call /v1/edges --data-binary '[{"source": "Barbara L.", "target": "alan"}]'

echo "A numbered request is applied once, however often it is sent:"
sequence=$(($(call /v1/clients/example | member sequence) + 1))
for _ in first retry; do
  call "/v1/edges?client=example&sequence=$sequence" --data-binary '- ada alan'
done

echo "Reads:"
call /v1/vertices/ada/neighbors
call /v1/vertices/Barbara%20L./degree
call '/v1/vertices/ada/khop?hops=2'

echo "A job:"
job=$(call /v1/jobs --data-binary '{"algorithm": "pagerank"}' | member id)
while call "/v1/jobs/$job" | member state | grep -Eq 'queued|running'; do
  sleep 0.1
done
call "/v1/jobs/$job/result?top=1"
