#!/usr/bin/env bash
# Unpacks the distribution's Z3 library into a folder. It needs no privileges, and changes nothing outside that folder.
set -euo pipefail
target=$1
command -v apt-get >/dev/null || exit 1
mkdir -p "$target"

# After a failure, as on a machine with no network, wait an hour before trying again.
[[ -z $(find "$target" -name failed -mmin -60) ]] || exit 1
work=$(mktemp -d "$target/work.XXXXXX")
trap 'rm -rf "$work"; [[ -e $target/libz3.so.4 ]] || touch "$target/failed"' EXIT
cd "$work"

echo "Fetching Z3 (libz3-4) into $target..."
if ! apt-get download -qq libz3-4 2>/dev/null; then
    # The system's package lists are missing or old, so use lists of our own.
    mkdir -p lists/partial cache
    own=(-qq -o "Dir::State::Lists=$work/lists" -o "Dir::Cache=$work/cache" -o Debug::NoLocking=1 -o "APT::Sandbox::User=$(id -un)")
    apt-get "${own[@]}" update 2>/dev/null || true
    apt-get "${own[@]}" download libz3-4
fi
dpkg -x libz3-4_*.deb files
cp -L files/usr/lib/*/libz3.so.4 library
mv library "$target/libz3.so.4"
