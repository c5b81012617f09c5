#!/usr/bin/env bash
# Spreads one run over a Slurm job array, with a job that merges the shards once all have ended.
#
#   scripts/slurm-run.sh SHARDS OUT PATH... [OPTIONS OF run]
#
# The shards and logs go to OUT.shards, and the results to OUT; both must be on a file system that the nodes share.
# Give the same command again to resume. It prints the id of the merge job.
#   SBATCH_PARTITION, SBATCH_TIMELIMIT, ...   read by sbatch as usual
#   CPUS            cores for each shard (default 1)
#   BOUNDEDCHOICE   the program (default: run.sh of this checkout)
set -euo pipefail

# Under SBATCH_EXPORT=NONE a job has none of the caller's variables, so those that it needs come as arguments.
while [[ ${1:-} == --with ]]; do
    export "${2?}"
    shift 2
done

case ${1:-} in
--as-shard)
    shards=$2 out=$3
    shift 3
    exec "$BOUNDEDCHOICE" run "$@" --shard "$SLURM_ARRAY_TASK_ID/$shards" --out "$out.shards/$SLURM_ARRAY_TASK_ID" --threads "${SLURM_CPUS_PER_TASK:-1}"
    ;;
--as-merge)
    folders=()
    for ((shard = 1; shard <= $2; shard++)); do folders+=("$3.shards/$shard"); done
    exec "$BOUNDEDCHOICE" merge "${folders[@]}" --out "$3" --format table
    ;;
esac

if (($# < 3)) || [[ ! $1 =~ ^[1-9][0-9]*$ ]]; then
    echo "usage: $0 SHARDS OUT PATH... [OPTIONS OF run]" >&2
    exit 2
fi
shards=$1 out=$(realpath -m "$2") script=$(realpath "$0")
shift 2
export BOUNDEDCHOICE=${BOUNDEDCHOICE:-$(dirname "$script")/../run.sh}

settings=()
for name in PATH HOME LD_LIBRARY_PATH "${!DOTNET_@}" "${!BOUNDEDCHOICE@}"; do
    [[ -z ${!name+set} ]] || settings+=(--with "$name=${!name}")
done

# Builds a checkout here, once, rather than on every node.
"$BOUNDEDCHOICE" --version >&2
mkdir -p "$out.shards"
array=$(sbatch --parsable --job-name boundedchoice --array "1-$shards" --cpus-per-task "${CPUS:-1}" \
    --output "$out.shards/shard-%a.log" "$script" "${settings[@]}" --as-shard "$shards" "$out" "$@")

# afterany, not afterok: a shard that met a bad file exits with 1, and merge names any shard that did not finish.
sbatch --parsable --job-name boundedchoice-merge --dependency "afterany:${array%%;*}" \
    --output "$out.shards/merge.log" "$script" "${settings[@]}" --as-merge "$shards" "$out"
