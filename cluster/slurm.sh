#!/usr/bin/env bash
# Runs a spec on a Slurm cluster: a job array computes the costly points into
# the cache, and a job that waits for the array gathers them and draws.
#
#   cluster/slurm.sh SHARDS [SPEC] [flags of 'harqlab run']
#
# Start it in a folder that all nodes share. It checks the spec, and prints the two job ids.
# HARQLAB names the program, if it is not the 'harqlab' on your PATH.
# Edit the lines below, or set SBATCH_PARTITION, SBATCH_ACCOUNT and the like.
#
#SBATCH --cpus-per-task=1
#SBATCH --time=01:00:00
set -euo pipefail

case ${1:-} in
shard)
	exec "$2" run "${@:4}" --jobs "${SLURM_CPUS_PER_TASK:-1}" --shard "$SLURM_ARRAY_TASK_ID/$3"
	;;
gather)
	exec "$2" run "${@:3}" --jobs "${SLURM_CPUS_PER_TASK:-1}"
	;;
'' | 0* | *[!0-9]*)
	echo "usage: $0 SHARDS [SPEC] [flags of 'harqlab run']" >&2
	exit 2
	;;
esac

shards=$1
shift
harqlab=$(command -v "${HARQLAB:-harqlab}") || {
	echo "$0: cannot find ${HARQLAB:-harqlab}; set HARQLAB to its path" >&2
	exit 2
}

# A mistake should show now, and not after a wait in the queue. No spec has so
# many points that this shard gets one, so it checks the spec and the flags, and
# computes nothing.
empty_shard=1000000000/1000000000
if ! messages=$("$harqlab" run "$@" --shard "$empty_shard" 2>&1); then
	printf '%s\n%s: nothing was submitted\n' "$messages" "$0" >&2
	exit 2
fi
grep '^warning' <<<"$messages" >&2 || true

array=$(sbatch --parsable --job-name=harqlab-shard --array="1-$shards" --output='harqlab-shard-%A-%a.log' \
	"$0" shard "$harqlab" "$shards" "$@")
array=${array%%;*}
# afterany, not afterok: the gather job computes whatever a lost shard left out.
gather=$(sbatch --parsable --job-name=harqlab-gather --dependency="afterany:$array" --output='harqlab-gather-%j.log' \
	"$0" gather "$harqlab" "$@")
echo "$array ${gather%%;*}"
