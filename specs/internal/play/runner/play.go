package runner

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"syscall"
	"time"

	"gosh/specs/internal/play/procfs"
	"gosh/specs/internal/play/sandbox"
	"gosh/specs/internal/play/warden"
	"gosh/specs/internal/tell/result"
)

// Play gives a task to a warden when there is room. The error is the context's,
// or says why the case could not be run; it is never the shell's fault.
func (r *Runner) Play(ctx context.Context, shell Shell, task warden.Task) (warden.Outcome, error) {
	by := new(claimant)
	if err := r.cases.acquire(ctx, by); err != nil {
		return warden.Outcome{}, err
	}
	defer r.cases.release(by)
	return r.play(ctx, shell, task)
}

func (r *Runner) play(ctx context.Context, shell Shell, task warden.Task) (outcome warden.Outcome, err error) {
	task.Shell, task.Bin, task.Path, task.Scale = shell.Argv, r.bin, os.Getenv("PATH"), r.scale
	task.Patience = time.Duration(float64(patience) * r.scale)
	if task.Folder == "" {
		task.Sandbox = r.sandbox
	}
	for _, path := range shell.expose {
		if err := expose(&task.Sandbox, path); err != nil {
			return outcome, err
		}
	}
	if !task.Sandbox.Namespaces {
		if task.Base, err = r.NewFolder(); err != nil {
			return outcome, err
		}
		defer Remove(task.Base)
	}
	process, orders, answers, err := r.startWarden(&task)
	if err != nil {
		return outcome, fmt.Errorf("cannot start a case: %w", err)
	}
	defer orders.Close()
	defer answers.Close()
	task.User = os.Geteuid()
	if task.Sandbox.Users > 0 {
		// Live wardens have different pids, so no two cases share a user.
		task.User = task.Sandbox.FirstUser + (process+r.userOffset)%task.Sandbox.Users
	}
	json.NewEncoder(orders).Encode(task) // a warden that died shows below

	// A warden keeps its own time. These are for one that its shell has stopped.
	answers.SetReadDeadline(time.Now().Add(longest(&task)))
	defer context.AfterFunc(ctx, func() {
		orders.Close()
		answers.SetReadDeadline(time.Now().Add(task.Patience))
	})()
	answer, readErr := io.ReadAll(answers)
	if readErr != nil {
		syscall.Kill(process, syscall.SIGKILL)
	}
	answered := json.Unmarshal(answer, &outcome) == nil
	status := r.finishWarden(process, !answered)
	switch {
	case ctx.Err() != nil && (!answered || outcome.Error != ""):
		return outcome, ctx.Err()
	case outcome.Error != "":
		return outcome, errors.New(outcome.Error)
	case answered:
		return outcome, nil
	case task.User == os.Geteuid() && (status.Signaled() || !task.Sandbox.Namespaces):
		// As the same user the shell can signal its warden.
		return warden.Outcome{Verdict: result.Failed, Failure: &result.Failure{Message: "the shell killed or stopped the process that was testing it, its own parent"}}, nil
	}
	line, _, _ := bytes.Cut(answer, []byte("\n"))
	return outcome, fmt.Errorf("a case's warden failed: %s", result.Clip(result.Printable(string(line)), 300))
}

func longest(task *warden.Task) time.Duration {
	limit := 3 * task.Patience
	for _, step := range task.Spec.Steps {
		limit += task.Patience + time.Duration((step.Sleep+step.NotBefore+step.Within*task.Scale)*float64(time.Second))
	}
	return limit
}

func (r *Runner) startWarden(task *warden.Task) (pid int, orders, answers *os.File, err error) {
	stdin, orders, err := os.Pipe()
	if err != nil {
		return 0, nil, nil, err
	}
	defer stdin.Close()
	answers, stdout, err := os.Pipe()
	if err != nil {
		orders.Close()
		return 0, nil, nil, err
	}
	defer stdout.Close()
	r.mutex.Lock()
	defer r.mutex.Unlock()
	defer sandbox.RelaxTimers()()
	pid, err = syscall.ForkExec(filepath.Join(r.bin, "gosh"), []string{warden.Name}, &syscall.ProcAttr{
		Env: []string{"GOMAXPROCS=1"}, Files: []uintptr{stdin.Fd(), stdout.Fd(), stdout.Fd()}, Sys: task.Sandbox.WardenAttributes(),
	})
	if err != nil {
		orders.Close()
		answers.Close()
		return 0, nil, nil, err
	}
	r.wardens[pid] = true
	return pid, orders, answers, nil
}

func (r *Runner) finishWarden(pid int, died bool) (status syscall.WaitStatus) {
	for {
		if _, err := syscall.Wait4(pid, &status, 0, nil); err != syscall.EINTR {
			break
		}
	}
	r.mutex.Lock()
	defer r.mutex.Unlock()
	delete(r.wardens, pid)
	if died {
		r.endOrphans()
	}
	return status
}

// endOrphans ends what a killed warden has left to this process. They are told
// from its other children by being in another session.
func (r *Runner) endOrphans() {
	self, _ := procfs.Read(os.Getpid())
	for found := true; found; {
		found = false
		for _, p := range new(procfs.Family).Scan() {
			if p.Parent == self.PID && p.Session != self.Session && !r.wardens[p.PID] {
				found = true
				syscall.Kill(p.PID, syscall.SIGKILL)
				syscall.Wait4(p.PID, nil, 0, nil)
			}
		}
	}
}
