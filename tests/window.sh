#!/usr/bin/env bash
# Starts the window with the given command, takes an example to its report as the page would, and ends it.
#   tests/window.sh COMMAND...
set -euo pipefail
"$@" --no-browser --out runs >address </dev/null &
trap 'kill $!' EXIT
until [[ -s address ]]; do
    kill -0 $!
    sleep 0.1
done
address=$(head -1 address | tr -d '\r')
rm address

ask() { curl --silent --show-error --fail --noproxy '*' "$address$1" "${@:2}"; }
plan='{"options":{},"models":["rc","oc"],"ownModel":"","attributes":"","lists":false}'
[[ $(ask '') == *'Choose your data'* ]]
study=studies/$(ask 'studies?example=synthetic-four.csv' --data '' | tr -d '"')
state=$(ask "$study/start" --data "$plan")
while [[ $state == *'"state":"running"'* ]]; do
    sleep 0.2
    state=$(ask "$study/state" --data "$plan")
done
[[ $state == *'"state":"finished"'* ]]
run=$(grep --only-matching 'run-[0-9a-f]*' <<<"$state" | head -1)
[[ $(ask "$study/$run/results/report.html") == *'Overwhelming choice'* ]]
ask "$study/$run/results.zip" --output saved.zip
grep --quiet results/scores.csv saved.zip
