#!/usr/bin/env bash
# Packs a clone, deletes it, and then uses the tool and the library as a stranger would.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

git clone --quiet "file://$root" clone
clone/run.sh pack packages
dotnet tool install BoundedChoice.Cli --tool-path tool --source packages
mkdir -p elsewhere/datasets
cp -r clone/datasets/paper elsewhere/datasets
cp clone/samples/ListRational/*.cs elsewhere
rm -rf clone
cd elsewhere

../tool/boundedchoice run datasets --out results --quiet --format table
grep --quiet '^paper/three-items.csv,example,rs-asym,definition,0,4,complete$' results/counts.csv
grep --quiet 'function buildList' results/report.html
bash "$root/tests/window.sh" ../tool/boundedchoice open
for backend in cp-sat minizinc; do
    ../tool/boundedchoice score datasets/paper/three-items.csv --backend $backend --quiet | grep '^example,rc,definition,4,0,1,'
done
if [[ $(find ../tool -name '*ortools*' -path '*runtimes*' | sed 's|.*/runtimes/||; s|/.*||' | sort -u | wc -l) -gt 1 || -n $(find ../tool -name 'ortools.dll' -o -name '*.dylib') ]]; then
    echo "The tool holds native code for another platform." >&2
    exit 1
fi

# A package of the same version from an earlier run must not be taken from the cache.
rm -rf "$(dotnet nuget locals global-packages --list | sed 's/^[^:]*: //')/boundedchoice"
dotnet new console --name Stranger --output . --no-restore --force >/dev/null
git -C "$root" show HEAD:samples/ListRational/Program.cs >Program.cs
dotnet add package BoundedChoice --version "$(../tool/boundedchoice --version | cut -d' ' -f2)" --no-restore >/dev/null
dotnet run -p:RestoreAdditionalProjectSources="$work/packages" | tee output
grep --quiet '^cla score: 0$' output
grep --quiet '^explains 240 of 20736$' output
echo "The packages work away from the checkout."
