package running

// What a replay adds to a case: the shell's calls, and its timeline.

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/sys/unix"

	"gosh/specs/internal/tell/result"
)

const timelineName = ".timeline.html"

// explained returns the command that runs the shell with its calls told on a stream.
func (c *Case) explained(argv []string) ([]string, error) {
	path := filepath.Join(c.Base, "explain")
	err := cmp.Or(unix.Mkfifo(path, 0o600), os.Chown(path, c.User, -1))
	fd, openErr := unix.Open(path, unix.O_RDWR|unix.O_NONBLOCK|unix.O_CLOEXEC, 0)
	if err = cmp.Or(err, openErr); err != nil {
		return nil, err
	}
	c.descriptors = append(c.descriptors, fd)
	c.Streams = append(c.Streams, &Stream{kind: result.Explanation, fd: fd})
	flags := []string{"--explain=" + path}
	if c.Replay != "" {
		flags = append(flags, "--explain-format=json", "--timeline="+filepath.Join(c.Base, timelineName))
	}
	if c.Replay == TracedChildFirst {
		flags = append(flags, "--child-first")
	}
	if c.Replay == Traced || c.Replay == TracedChildFirst {
		return slices.Concat([]string{filepath.Join(c.Bin, "gosh"), "trace"}, flags, []string{"--"}, argv), nil
	}
	return append(argv, flags...), nil
}

// Timeline ends the shell, which is when that is written, and returns it.
func (c *Case) Timeline() string {
	c.Allow(0)
	if !c.Fate.Ended && c.PID != 0 {
		// gosh has to be let write its own.
		unix.Kill(c.PID, map[bool]unix.Signal{true: unix.SIGHUP, false: unix.SIGKILL}[c.Replay == OfGosh])
		c.Until(func() bool { return c.Fate.Ended })
	}
	return c.fileInBase(timelineName).Content
}

// HiddenInterpreter returns the folder to expose, if the shell is a script whose
// interpreter cannot be reached from here.
func (s *Setup) HiddenInterpreter() string {
	script, _ := os.ReadFile(s.Shell[0])
	line, _, _ := strings.Cut(string(script), "\n")
	words := strings.Fields(strings.TrimPrefix(line, "#!"))
	if !strings.HasPrefix(line, "#!") || len(words) == 0 {
		return ""
	}
	if _, err := os.Stat(words[0]); err == nil {
		return ""
	}
	return strings.TrimSuffix(filepath.Dir(words[0]), "/bin")
}
