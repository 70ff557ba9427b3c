package study

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// fakeSlurm is shell scripts that stand for Slurm's commands, alone on the PATH. They keep their
// state in files of $FAKE. .ci/slurm tests against a real cluster.
type fakeSlurm struct {
	t   *testing.T
	dir string
}

func newFakeSlurm(t *testing.T) fakeSlurm {
	if _, err := exec.LookPath("/bin/sh"); err != nil {
		t.Skip("there is no shell")
	}
	f := fakeSlurm{t, t.TempDir()}
	t.Setenv("PATH", f.dir)
	t.Setenv("FAKE", f.dir)
	t.Setenv("SLURM_CLUSTERS", "")
	t.Setenv("SBATCH_CLUSTERS", "")
	f.command("scontrol", `echo "MaxArraySize = 1"`)
	f.command("scancel", `exit 0`)
	f.sbatchThen("echo 7")
	return f
}

func (f fakeSlurm) command(name, body string) {
	if err := os.WriteFile(filepath.Join(f.dir, name), []byte("#!/bin/sh\n"+body+"\n"), 0o755); err != nil {
		f.t.Fatal(err)
	}
}

// sbatchThen notes the job's folder, and runs more commands in it.
func (f fakeSlurm) sbatchThen(more string) {
	f.command("sbatch", `for a; do case $a in --chdir=*) cd "${a#*=}";; esac; done; echo "$PWD" >"$FAKE/workdir"; `+more)
}

func programCopies(dir string) []string {
	copies, _ := filepath.Glob(filepath.Join(dir, "slurm", "*", programFile))
	return copies
}

// interrupted runs a study and interrupts it as soon as its job is seen to be queued.
func interrupted(t *testing.T, path string, o Options) error {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	o.Progress = func(int, int) { cancel() }
	_, err := Run(ctx, path, program(), o)
	return err
}

func TestAJobLeftRunningKeepsItsProgramAndIsFoundOnItsCluster(t *testing.T) {
	slurm, path, dir := newFakeSlurm(t), write(t, small), t.TempDir()
	slurm.sbatchThen(`echo "7;far"`)
	slurm.command("scancel", `echo "no controller" >&2; exit 1`)
	slurm.command("squeue", `echo "task 0 PENDING Priority"`)
	err := interrupted(t, path, Options{Dir: dir, Seeds: 1, Slurm: &Slurm{Options: []string{"--clusters=near,far", "--job-name=mine"}}})
	if err == nil || !strings.Contains(err.Error(), "may still be running") || len(programCopies(dir)) != 1 {
		t.Fatalf("the error is %v, and the copies of the program are %v", err, programCopies(dir))
	}

	// The task starts only now. The second call names no cluster.
	slurm.command("sbatch", `echo "submitted twice" >&2; exit 1`)
	slurm.command("squeue", `read -r workdir <"$FAKE/workdir"
case "$*" in
--clusters=near,far*--me*) printf 'CLUSTER: near\nARRAY_JOB_ID WORK_DIR\n7 /other\n\nCLUSTER: far\nARRAY_JOB_ID WORK_DIR\n7 %s\n' "$workdir";;
--clusters=far*--jobs=7*) cd "$workdir" && /bin/sh job.sh && echo "task 0 COMPLETED None";;
esac`)
	outcome := run(t, path, Options{Dir: dir, Seeds: 1, Slurm: &Slurm{}})
	if _, err := os.Stat(filepath.Join(dir, "slurm")); outcome.Done != 2 || err == nil {
		t.Errorf("%d of 2 runs were done, and looking for slurm/ gives %v", outcome.Done, err)
	}
}

func TestTheUsersSettingsHideNoJob(t *testing.T) {
	slurm, dir := newFakeSlurm(t), t.TempDir()
	for _, name := range []string{"SQUEUE_STATES", "SQUEUE_PARTITION", "SCANCEL_STATE", "SBATCH_WAIT", "SBATCH_ACCOUNT"} {
		t.Setenv(name, "set")
	}
	slurm.sbatchThen(`[ -z "$SBATCH_WAIT" ] && [ "$SBATCH_ACCOUNT" = set ] && echo 7`)
	slurm.command("squeue", `[ -n "$SQUEUE_STATES$SQUEUE_PARTITION" ] || echo "task 0 PENDING Priority"`)
	slurm.command("scancel", `[ -z "$SCANCEL_STATE" ]`)
	err := interrupted(t, write(t, small), Options{Dir: dir, Seeds: 1, Slurm: &Slurm{}})
	if err != context.Canceled || len(programCopies(dir)) != 0 { //nolint:errorlint // nothing else may be wrong
		t.Errorf("the error is %v, and the copies of the program are %v", err, programCopies(dir))
	}
}

func TestTheCauseOfALostTaskIsNamed(t *testing.T) {
	slurm, path := newFakeSlurm(t), write(t, small)
	for _, c := range []struct{ state, log, want string }{
		{"TIMEOUT", "", "reached the time limit"},
		{"", "slurmstepd: error: *** JOB 7 ON n1 CANCELLED AT 2024-01-01T00:00:00 DUE TO TIME LIMIT ***", "reached the time limit"},
		{"OUT_OF_MEMORY", "", "were killed for using too much memory"},
		{"CANCELLED", "slurmstepd: error: Exceeded job memory limit", "were killed for using too much memory"},
		{"CANCELLED", "", "ended as CANCELLED"},
		{"FAILED", "", "left no sign of starting. This happens when the nodes cannot see"},
		{"FAILED", "./program: Exec format error", "failed: ./program: Exec format error"},
	} {
		slurm.sbatchThen(`[ -z "` + c.log + `" ] || echo "` + c.log + `" >task-0.log; echo 7`)
		slurm.command("squeue", `[ -n "`+c.state+`" ] || { echo "Invalid job id specified" >&2; exit 1; }; echo "task 0 `+c.state+` None"`)
		var told []string
		run(t, path, Options{Dir: t.TempDir(), Seeds: 1, Slurm: &Slurm{}, Notify: func(message string) { told = append(told, message) }})
		if all := strings.Join(told, "\n"); !strings.Contains(all, "job 7: 1 of 1 tasks "+c.want) {
			t.Errorf("after %s and the log %q, the user is told:\n%s", c.state, c.log, all)
		}
	}
}
