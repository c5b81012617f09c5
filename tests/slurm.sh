#!/usr/bin/env bash
# Runs scripts/slurm-run.sh on a one-node Slurm, and compares the merged results with those of a single run.
# It needs root and Debian's slurmctld, slurmd, slurm-client and iproute2. The cluster has a network namespace of
# its own with only loopback in it, which is why it can do without authentication.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
if [[ ${1:-} != --inside ]]; then
    "$root/run.sh" --version
    exec unshare --net --uts bash "$0" --inside
fi

hostname localhost
ip link set lo up
ip address add 127.0.0.2/8 dev lo
work=$(mktemp -d)
trap 'kill $(jobs -p) 2>/dev/null; wait; rm -rf "$work"' EXIT
mkdir "$work/state" "$work/spool"
export SLURM_CONF=$work/slurm.conf
cat >"$SLURM_CONF" <<EOF
ClusterName=test
SlurmctldHost=localhost
SlurmUser=root
AuthType=auth/none
CredType=cred/none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SchedulerParameters=sched_interval=1,batch_sched_delay=0
SlurmdParameters=config_overrides
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
NodeName=localhost CPUs=2
PartitionName=test Nodes=localhost Default=YES
EOF
slurmctld -D >"$work/slurmctld.log" 2>&1 &
slurmd -D >"$work/slurmd.log" 2>&1 &

await() {
    for _ in $(seq 240); do
        "$@" && return
        sleep 0.5
    done
    echo "Gave up waiting for $1." >&2
    tail -n 20 "$work"/*.log >&2
    exit 1
}
node_is_idle() { [[ $(sinfo --noheader --format %T 2>/dev/null) == idle ]]; }
queue_is_empty() { [[ -z $(squeue --noheader) ]]; }

await node_is_idle
SBATCH_EXPORT=NONE "$root/scripts/slurm-run.sh" 3 "$work/merged" "$root/datasets" --seed 3
await queue_is_empty
cat "$work/merged.shards/merge.log"
"$root/run.sh" run "$root/datasets" --seed 3 --out "$work/single" --quiet >/dev/null
diff --recursive --exclude .boundedchoice "$work/single" "$work/merged"
echo "The merged results equal a single run's."
