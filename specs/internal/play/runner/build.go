package runner

import (
	"context"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"

	"gosh/specs/internal/play/running"
	"gosh/specs/internal/play/warden"
	"gosh/specs/internal/read/spec"
	"gosh/specs/internal/tell/result"
)

const buildSeconds = 120

// Build runs a build command, after a prelude that no message shows, in folder, which lies in top, a folder from
// NewFolder. It returns the program whose path made gives afterwards, or the problem.
func (r *Runner) Build(ctx context.Context, top, folder, prelude, command string, made func() string) (Shell, *result.Problem, error) {
	by := new(claimant)
	if err := r.builds.acquire(ctx, by); err != nil {
		return Shell{}, nil, err
	}
	defer r.builds.release(by)
	task := warden.Task{Setup: running.Setup{Folder: folder, Capture: true, Sandbox: r.sandbox, Spec: spec.Case{
		Merged: true, Processes: 8, CourseCase: spec.CourseCase{InputFile: new(spec.Text(""))}, Steps: []spec.Step{{Exit: spec.ExitAny, Within: buildSeconds}},
	}}}
	task.Sandbox.Writable = []string{top}
	task.Sandbox.Memory = max(task.Sandbox.Memory, 1<<30) // a C++ compiler needs it
	played, err := r.playSoundly(ctx, Shell{Argv: []string{"/bin/sh", "-c", prelude + command}}, task, func(o *warden.Outcome) bool {
		return hasPassed(o) && o.Capture.Status == 0
	})
	if err == nil {
		err = hostsFault(played)
	}
	if err != nil {
		return Shell{}, nil, err
	}
	seal(top)
	problem := &result.Problem{Kind: result.BuildFailed}
	if played.Capture != nil {
		problem.Output = result.Printable(result.Clip(string(played.Capture.Stdout), 16<<10))
	}
	path := made()
	info, statErr := os.Stat(path)
	switch {
	case played.Verdict != result.Passed:
		problem.Message = strings.ReplaceAll(played.Failure.Message, "the shell", "the build")
	case played.Capture.Status != 0:
		problem.Message = "\"" + result.OneLine(command) + "\" failed"
	case statErr != nil || !info.Mode().IsRegular() || !strings.HasPrefix(realPath(path), top+"/"):
		problem.Message = "the build left no program called " + result.OneLine(strings.TrimPrefix(path, folder+"/"))
	default:
		return Shell{Argv: []string{path}, expose: []string{top}}, nil, os.Chmod(path, 0o755)
	}
	return Shell{}, problem, nil
}

// hostsFault returns an error for a build that no submission could have got through.
func hostsFault(played warden.Outcome) error {
	if played.Verdict == result.Skipped {
		return fmt.Errorf("cannot build: %s", played.Failure.Message)
	}
	if played.Capture == nil || played.Capture.Status == 0 {
		return nil
	}
	complaint := regexp.MustCompile(`(?m)[ :](make|cc|gcc|c\+\+|g\+\+): (not found|[Cc]ommand not found|No such file)`)
	if tool := complaint.FindSubmatch(played.Capture.Stdout); tool != nil {
		if _, err := exec.LookPath(string(tool[1])); err != nil {
			return fmt.Errorf("cannot build: %s is not installed on this host", tool[1])
		}
	}
	return nil
}

// seal takes a build back from its user, and makes it readable to the cases'.
func seal(top string) {
	filepath.WalkDir(top, func(path string, entry fs.DirEntry, err error) error {
		if err != nil {
			return nil
		}
		if info, err := entry.Info(); err == nil && (info.IsDir() || info.Mode().IsRegular()) {
			mode := fs.FileMode(0o644)
			if info.IsDir() || info.Mode()&0o100 != 0 {
				mode = 0o755
			}
			os.Lchown(path, os.Geteuid(), os.Getegid())
			os.Chmod(path, mode)
		}
		return nil
	})
}
