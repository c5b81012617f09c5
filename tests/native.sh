#!/usr/bin/env bash
# The tests run the portable build. This checks that the native one, which run.sh prefers, gives the same bytes
# wherever a dependency might need reflection.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

"$root/run.sh" --version
if [[ ! -e $root/artifacts/native/built ]]; then
    [[ ! -e $root/artifacts/native/failed ]] || exit 1
    echo "This machine gets no native build, so there is nothing to compare."
    exit 0
fi

# It needs a build of the solution in the Debug configuration.
portable=("$root"/artifacts/bin/BoundedChoice.Cli/debug*/BoundedChoice.Cli.dll)
mkdir "$work/in"
cp "$root"/datasets/paper/*.csv "$root/datasets/synthetic-general.csv" "$work/in"
find "$root/tests" -path '*Fixtures*' -name '*.xls*' -exec cp {} "$work/in" \;
printf 'subject;menu;choice\n"\xe9 ""x""";a b;a\n' | gzip >"$work/in/quoted.csv.gz"
echo '{ "count-all": true, "missing": "keep" }' >"$work/in/boundedchoice.json"
cp "$root/datasets/paper/four-items.csv" "$work/in/Четыре.csv"

try() {
    mkdir "$work/$1"
    cd "$work/$1"
    shift
    local example=../in/four-items.csv
    "$@" run ../in --out results --effort 0.2 --format json --quiet >run.json 2>run.log || (($? == 1))
    "$@" report results --quiet
    for backend in z3-optimize cp-sat; do
        "$@" enumerate "$example" --backend $backend --quiet >"$backend.csv"
    done
    "$@" score "$example" --backend minizinc --format table --quiet >minizinc.txt
    "$@" equiv --design 4 --witnesses witnesses.csv --quiet >equiv.csv
    "$@" export "$example" --to smt2 --out problems --quiet >export.csv
    "$@" explain "$example" --quiet >explain.txt
    "$@" score --help >help.txt
    # Work is stored in the order in which it finishes.
    rm -r results/.boundedchoice
}
try native "$root/run.sh"
(cd "$work" && bash "$root/tests/window.sh" "$root/run.sh" open)
try portable dotnet "${portable[0]}"
diff --recursive "$work/native" "$work/portable"
echo "The native and portable builds agree."
