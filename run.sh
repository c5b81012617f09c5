#!/usr/bin/env bash
# Builds BoundedChoice when it is stale, and runs it.
#   ./run.sh            analyse datasets/ into results/
#   ./run.sh ARGS       boundedchoice ARGS (try --help)
#   ./run.sh test       run the tests, with coverage
#   ./run.sh bench      measure the speed ratios
#   ./run.sh calibrate  measure how often the noise test errs
#   ./run.sh pack DIR   build the library and tool packages
set -euo pipefail

script=${BASH_SOURCE[0]}
[[ -L $script ]] && script=$(readlink -f "$script")
[[ $script == */* ]] || script=./$script
root=$(CDPATH='' cd "${script%/*}" && pwd)
app=$root/artifacts/app
export DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1

if ! command -v dotnet >/dev/null; then
    echo "error: BoundedChoice needs the .NET 10 SDK: https://dotnet.microsoft.com/download" >&2
    exit 2
fi

is_stale() {
    [[ ! -f $app/built ]] || [[ -n $(find "$root/src" "$root/encodings/minizinc" "$root"/Directory.*.props -newer "$app/built" -print -quit) ]]
}

build() {
    is_stale || return 0
    mkdir -p "$app"
    (
        # Several jobs may start at once, as the tasks of a Slurm array do.
        if command -v flock >/dev/null; then flock 9; fi
        is_stale || exit 0
        echo "Building BoundedChoice..." >&2
        touch "$app/building"
        dotnet publish "$root/src/BoundedChoice.Cli" --output "$app" --verbosity quiet --disable-build-servers >&2 </dev/null || exit 2
        mv "$app/building" "$app/built"
    ) 9>"$root/artifacts/build.lock"
}

# The Z3 package has no library for Linux. Without the system's, one is fetched into the checkout.
find_z3() {
    [[ $OSTYPE == linux* && $HOSTTYPE == x86_64 && -z ${BOUNDEDCHOICE_Z3:-} ]] || return 0
    for library in /usr/{lib/x86_64-linux-gnu,lib64,lib,local/lib}/libz3.so{.4,}; do
        [[ -e $library ]] && return 0
    done
    [[ -e $root/artifacts/z3/libz3.so.4 ]] || bash "$root/scripts/fetch-z3.sh" "$root/artifacts/z3" >&2 </dev/null || return 0
    export BOUNDEDCHOICE_Z3=$root/artifacts/z3/libz3.so.4
}

find_z3
case ${1:-} in
test | calibrate)
    exec dotnet run --project "$root/tools/BoundedChoice.Dev" --configuration Release -- "$@"
    ;;
bench)
    shift
    build
    exec dotnet run --project "$root/tools/BoundedChoice.Dev" -- bench "$@"
    ;;
pack)
    for project in BoundedChoice BoundedChoice.Cli; do
        dotnet pack "$root/src/$project" --output "${2:?give the folder to pack into}" --verbosity quiet --disable-build-servers >&2
    done
    echo "The packages are in $2." >&2
    ;;
*)
    build
    (($#)) || set -- run "$root/datasets" --out "$root/results" --overwrite --format table
    exec dotnet "$app/BoundedChoice.Cli.dll" "$@"
    ;;
esac
