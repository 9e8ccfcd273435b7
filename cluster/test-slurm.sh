#!/usr/bin/env bash
# Proves slurm.sh on a private one-node Slurm on loopback: it kills one shard
# while that computes, and requires the same bytes as a run on one machine.
#
#   cluster/test-slurm.sh PROGRAM
#
# It needs root, and installs Debian's Slurm packages if they are missing.
set -euo pipefail

fail() {
	echo "FAIL: $*" >&2
	tail -n 15 ./*.log >&2 2>/dev/null || true
	exit 1
}

# await SECONDS WHAT COMMAND... polls until the command succeeds.
await() {
	local deadline=$((SECONDS + $1)) what=$2
	until "${@:3}" >/dev/null 2>&1; do
		((SECONDS < deadline)) || fail "timed out waiting for $what"
		sleep 0.2
	done
}

install_slurm() {
	for program in slurmctld slurmd sbatch munged; do
		if ! command -v "$program" >/dev/null; then
			apt-get update -qq
			DEBIAN_FRONTEND=noninteractive apt-get install -y -qq slurmctld slurmd slurm-client munge
		fi
	done
}

start_slurm() {
	cat >slurm.conf <<-EOF
		ClusterName=harqlab
		SlurmctldHost=localhost(127.0.0.1)
		SlurmctldPort=16817
		SlurmdPort=16818
		CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
		SlurmUser=root
		AuthInfo=socket=$PWD/munge.socket
		StateSaveLocation=$PWD/state
		SlurmdSpoolDir=$PWD/spool
		SlurmctldPidFile=$PWD/slurmctld.pid
		SlurmdPidFile=$PWD/slurmd.pid
		ProctrackType=proctrack/linuxproc
		TaskPlugin=task/none
		MpiDefault=none
		SelectType=select/cons_tres
		SelectTypeParameters=CR_CPU
		SlurmdParameters=config_overrides
		NodeName=localhost NodeAddr=127.0.0.1 CPUs=2
		PartitionName=test Nodes=localhost Default=YES State=UP
	EOF
	export SLURM_CONF=$PWD/slurm.conf
	mkdir state spool
	(umask 077 && head -c 128 /dev/urandom >munge.key)
	munged --foreground --force --key-file=munge.key --socket="$PWD/munge.socket" \
		--pid-file=munge.pid --seed-file=munge.seed >munge.log 2>&1 &
	daemons+=($!)
	await 20 munged test -S munge.socket
	slurmctld -D >slurmctld.log 2>&1 &
	daemons+=($!)
	slurmd -D -N localhost >slurmd.log 2>&1 &
	daemons+=($!)
	await 60 "an idle node" node_is_idle
}

# stop_slurm ends the jobs and the daemons that this script started, by their ids.
stop_slurm() {
	if ((${#submitted[@]})); then
		scancel "${submitted[@]}" 2>/dev/null || true
		(await 30 "the cancelled jobs to end" queue_is_empty) || true
	fi
	kill "${daemons[@]}" 2>/dev/null || true
	wait
	rm -rf "$work"
}

node_is_idle() { [[ $(sinfo --noheader --format=%T) == idle ]]; }
queue_is_empty() { local jobs && jobs=$(squeue --noheader) && [[ -z $jobs ]]; }
shard_is_busy() { grep -q '^[1-9][0-9]* of .* points done' "harqlab-shard-$array-2.log"; }

((EUID == 0)) || fail "this test starts Slurm's daemons, and so needs root"
# Slurm listens on the address of the host's name, so give it one that is loopback.
if [[ -z ${HARQLAB_OWN_HOSTNAME:-} ]]; then
	install_slurm
	HARQLAB_OWN_HOSTNAME=1 exec unshare --uts "$0" "$@"
fi
hostname localhost

program=$(realpath "$1")
submit=$(realpath "$(dirname "$0")/slurm.sh")
work=$(mktemp -d)
cd "$work"
daemons=() submitted=()
trap stop_slurm EXIT
start_slurm

# Each shard leaves its process id behind, so that the test can kill that one process.
ln -s "$program" harqlab
cat >launch <<'EOF'
#!/bin/sh
echo $$ >"shard-${SLURM_ARRAY_TASK_ID:-none}.pid"
exec ./harqlab "$@"
EOF
chmod +x launch
export HARQLAB=$work/launch

cat >spec.yaml <<'EOF'
version: 1
experiments:
  - id: simulated
    set: {rounds: 4, min_goodput: 2, model: exact, score: monte-carlo, samples: 4e6}
    sweep:
      max_outage: {from: 1e-6, to: 0.1, points: 12, scale: log}
    series: {scheme: [type1, cc, ir]}
    plot: {y: [energy_efficiency, outage]}
EOF

ids=$("$submit" 3 spec.yaml --out gathered)
read -r array gather <<<"$ids"
submitted=("$array" "$gather")
await 120 "shard 2 to be part of the way through" shard_is_busy
# scancel would let the shard tidy up, which a lost node does not.
kill -KILL "$(<shard-2.pid)"
await 600 "the jobs to end" queue_is_empty
tail -n 2 harqlab-*.log

! grep -q '^shard 2/3' "harqlab-shard-$array-2.log" || fail "shard 2 finished before it was killed"
grep -qE '^36 costly points: ([1-9]|1[01]) computed' "harqlab-gather-$gather.log" ||
	fail "the gather job did not compute just the rest of the killed shard"
"$program" run spec.yaml --no-cache --out single 2>single.log || fail "the run on one machine failed"
diff -r --exclude=manifest.json single gathered || fail "the outputs differ"
echo "ok: with one shard killed, the cluster wrote the same bytes as one machine"
