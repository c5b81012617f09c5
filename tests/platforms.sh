#!/usr/bin/env bash
# Tries the archives for real: Linux with no .NET, Windows under Wine, and ARM and an old x64 under QEMU.
# Then run.ps1, if there is a pwsh.
#   tests/platforms.sh [DIR]   DIR holds the archives of "run.sh dist"; without it they are built
# It needs Debian's wine, wine64, qemu-user, libc6-arm64-cross, libstdc++6-arm64-cross, unzip, curl and python3.
# With Z3_ARM set to the library in Debian's arm64 package libz3-4, it tries Z3 on ARM too.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'wineserver --kill 2>/dev/null || true; rm -rf "$work"' EXIT
archives=$(realpath -m "${1:-$work/archives}")
(($#)) || "$root/run.sh" dist "$archives" linux-x64 linux-arm64 win-x64
(cd "$archives" && sha256sum --check --quiet SHA256SUMS)
cd "$work"
tar -xzf "$archives"/*-linux-x64.tar.gz
tar -xzf "$archives"/*-linux-arm64.tar.gz
unzip -q "$archives"/*-win-x64.zip
cp -r "$root/datasets" .
example=datasets/paper/four-items.csv

same_tables() {
    for table in scores counts primitives revealed power noise subjects violations errors; do
        cmp "linux/$table.csv" "$1/$table.csv"
    done
}

linux() { env -i PATH=/nowhere "$work"/*-linux-x64/boundedchoice "$@"; }
linux run datasets --out linux --quiet >/dev/null
grep --quiet '^paper/three-items.csv,example,rs-asym,definition,0,4,complete$' linux/counts.csv
bash "$root/tests/window.sh" "$work"/*-linux-x64/"Open BoundedChoice.sh"
echo "Linux: the archive does the main job with no .NET, and opens the window."

# The archive's code is precompiled for AVX2, which this processor lacks.
# Under QEMU 7 for x64, .NET crashes when it pauses a thread with a signal.
DOTNET_EnableWriteXorExecute=0 DOTNET_INTERNAL_ThreadSuspendInjection=0 qemu-x86_64 -cpu Nehalem \
    "$work"/*-linux-x64/boundedchoice run $example --out old-processor --quiet >old-processor.csv
linux run $example --out new-processor --quiet | cmp - old-processor.csv
echo "Linux: a processor without AVX2 gives the same summary."

# QEMU's libraries have no ICU.
arm() {
    DOTNET_EnableWriteXorExecute=0 \
        qemu-aarch64 -L /usr/aarch64-linux-gnu "$work"/*-linux-arm64/boundedchoice "$@"
}
printf 'menu,choice\ncafe\xcc\x81;tea,CAF\xc3\x89\n' >accents.csv
for file in $example accents.csv datasets/synthetic-five.csv datasets/synthetic-general.csv; do
    arm score $file --quiet >arm.csv
    linux score $file --quiet | cmp - arm.csv
done
arm equiv --design 4 --quiet | cut -d, -f1-5 >arm.csv
linux equiv --design 4 --quiet | cut -d, -f1-5 | cmp - arm.csv
echo "ARM: score and equiv agree with x64."
if [[ -n ${Z3_ARM:-} ]]; then
    QEMU_SET_ENV=LD_LIBRARY_PATH=$(dirname "$Z3_ARM") arm score $example --backend z3-optimize --quiet >arm.csv
    linux score $example --quiet | cmp - arm.csv
    echo "ARM: Z3 is found, and gives the same scores."
fi

# Wine 8 crashes when .NET frees dynamic code.
python3 - "$work"/*-win-x64/BoundedChoice.Cli.runtimeconfig.json <<'PYTHON'
import json, sys
with open(sys.argv[1]) as file:
    config = json.load(file)
config["runtimeOptions"]["configProperties"].update({
    "System.Runtime.CompilerServices.RuntimeFeature.IsDynamicCodeSupported": False,
    "Switch.System.Reflection.ForceInterpretedInvoke": True,
})
with open(sys.argv[1], "w") as file:
    json.dump(config, file)
PYTHON
export WINEPREFIX=$work/wine WINEDEBUG=-all
windows() { timeout 120 env -u DOTNET_ROOT wine "$work"/*-win-x64/boundedchoice.exe "$@" </dev/null; }
wineboot --init >/dev/null 2>&1
windows run datasets --out windows --quiet >windows.log 2>&1
same_tables windows

bash "$root/tests/window.sh" env -u DOTNET_ROOT wine cmd /c "$work"/*-win-x64/"Open BoundedChoice.cmd"
echo "Windows: the window works."

windows run datasets --out killed --quiet >/dev/null 2>&1 &
until grep --quiet --no-messages synthetic-five killed/scores.csv; do sleep 0.05; done
wineserver --kill
wait || true
[[ ! -e killed/manifest.json ]]
windows run datasets --out killed >killed.log 2>&1
grep --quiet 'already done' killed.log
same_tables killed

for backend in z3-optimize cp-sat; do
    windows score $example --backend $backend --quiet --output $backend.csv
    linux score $example --quiet | cmp - $backend.csv
    code=0
    WINEDLLOVERRIDES='msvcp140,vcruntime140,vcruntime140_1=' windows score $example --backend $backend >missing.log 2>&1 || code=$?
    ((code == 2)) && grep --quiet 'Visual C++ runtime' missing.log || exit 1
done
echo "Windows: run gives Linux's tables and resumes after a kill, and a missing runtime is explained."

if command -v pwsh >/dev/null; then
    printf 'subject,menu,choice\n007,NA b,NA\n010,a b,a\n7,a b,b\n' >ids.csv
    for passing in Standard Legacy; do
        pwsh -NoProfile -Command "\$PSNativeCommandArgumentPassing = '$passing'
            & '$root/run.ps1' score ids.csv --subject 007,010 --missing-values '' --models rc --quiet" |
            cut -d, -f1 | paste -s | grep --quiet --line-regexp $'subject\t007\t010'
    done
    echo "PowerShell: numbers and empty arguments arrive as typed."
fi
