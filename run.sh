#!/usr/bin/env bash
# Builds BoundedChoice when it is stale, and runs it.
#   ./run.sh            analyse datasets/ into results/
#   ./run.sh ARGS       boundedchoice ARGS (try --help)
#   ./run.sh test       run the tests, with coverage
#   ./run.sh bench      measure the speed ratios
#   ./run.sh calibrate  measure how often the tests err
#   ./run.sh dist DIR   build archives that need no .NET
#   ./run.sh pack DIR   build the library and tool packages
set -euo pipefail

script=${BASH_SOURCE[0]}
[[ -L $script ]] && script=$(readlink -f "$script")
[[ $script == */* ]] || script=./$script
root=$(CDPATH='' cd "${script%/*}" && pwd)
app=$root/artifacts/app
export DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1

need_dotnet() {
    command -v dotnet >/dev/null && return
    echo "error: BoundedChoice needs the .NET 10 SDK: https://dotnet.microsoft.com/download" >&2
    exit 2
}

# A native program starts ten times sooner. It needs AVX2 to run, and a linker to build.
can_run_native() {
    [[ $OSTYPE == linux-gnu && $HOSTTYPE == x86_64 && -z ${BOUNDEDCHOICE_PORTABLE:-} ]] && grep -qs -m1 avx2 /proc/cpuinfo
}

can_build_native() {
    [[ ! -e $root/artifacts/native/failed ]] && { command -v clang || command -v gcc; } >/dev/null
}

is_stale() {
    [[ ! -f $1/built ]] || [[ -n $(find "$root/src" "$root/encodings" "$root"/Directory.*.props -newer "$1/built" -print -quit) ]]
}

# Several jobs may start at once, as the tasks of a Slurm array do. Some file systems have no flock, but all can make a folder just once.
lock() {
    flock 9 2>/dev/null && return
    until mkdir "$root/artifacts/building" 2>/dev/null; do
        # A build that was killed leaves the folder behind.
        find "$root/artifacts/building" -maxdepth 0 -mmin +10 -exec rmdir {} \; 2>/dev/null || true
        sleep 1
    done
    trap 'rmdir "$root/artifacts/building"' EXIT
}

# Publishes into the folder $1, with any further arguments.
publish() {
    is_stale "$1" || return 0
    mkdir -p "$1" || return 2
    (
        lock
        is_stale "$1" || exit 0
        echo "Building BoundedChoice, which takes a minute or two..." >&2
        touch "$1/building"
        dotnet publish "$root/src/BoundedChoice.Cli" --output "$@" --verbosity quiet --disable-build-servers \
            -p:RunAnalyzers=false -p:EnforceCodeStyleInBuild=false >&2 </dev/null || exit 2
        mv "$1/building" "$1/built"
    ) 9>"$root/artifacts/build.lock"
}

# Sets the array "program" to the command that starts it.
build() {
    local native=$root/artifacts/native
    program=("$native/BoundedChoice.Cli")
    if can_run_native && ! is_stale "$native"; then
        return
    fi
    # Inside a job, a current build of either kind is better than a new one.
    if can_run_native && can_build_native && { [[ -z ${SLURM_JOB_ID:-} ]] || is_stale "$app"; }; then
        need_dotnet
        if publish "$native" --artifacts-path "$root/artifacts/native-build" -p:Native=true; then
            # Some nodes of a cluster may lack AVX2.
            if command -v sbatch >/dev/null; then publish "$app"; fi
            return
        fi
        echo "The native build failed, so the portable one is tried." >&2
        publish "$app"
        touch "$native/failed"
    fi
    need_dotnet
    publish "$app"
    program=(dotnet "$app/BoundedChoice.Cli.dll")
}

# The Z3 package has no library for Linux. Without the system's, one is fetched into the checkout.
find_z3() {
    [[ $OSTYPE == linux* && $HOSTTYPE == x86_64 && -z ${BOUNDEDCHOICE_Z3:-} ]] || return 0
    for library in /usr/{lib/x86_64-linux-gnu,lib64,lib,local/lib}/libz3.so{.[45],.[45].*,}; do
        [[ -e $library ]] && return 0
    done
    [[ -e $root/artifacts/z3/libz3.so.4 ]] || bash "$root/scripts/fetch-z3.sh" "$root/artifacts/z3" >&2 </dev/null || return 0
    export BOUNDEDCHOICE_Z3=$root/artifacts/z3/libz3.so.4
}

if [[ ${1:-} == help && ${2:-} =~ ^(test|bench|calibrate|dist|pack)$ ]]; then set -- "$2" --help; fi

find_z3
case ${1:-} in
test | calibrate | dist)
    need_dotnet
    exec dotnet run --project "$root/tools/BoundedChoice.Dev" --configuration "$([[ $1 == test ]] && echo Debug || echo Release)" -- "$@"
    ;;
bench)
    shift
    need_dotnet
    build
    exec dotnet run --project "$root/tools/BoundedChoice.Dev" --configuration Release -- bench --program "${program[${#program[@]} - 1]}" "$@"
    ;;
pack)
    if [[ ${2:-} == --help || ${2:-} == -h ]]; then
        printf 'usage: pack DIR\nBuilds the library and tool packages.\n'
        exit
    fi
    need_dotnet
    for project in BoundedChoice BoundedChoice.Cli; do
        dotnet pack "$root/src/$project" --output "${2:?give the folder to pack into}" --verbosity quiet \
            -p:RunAnalyzers=false -p:EnforceCodeStyleInBuild=false >&2
    done
    echo "The packages are in $2." >&2
    ;;
*)
    build
    if (($# == 0)); then
        set -- run "$root/datasets" --out "$root/results" --overwrite
        [[ -t 1 ]] || set -- "$@" --format table
    fi
    exec "${program[@]}" "$@"
    ;;
esac
