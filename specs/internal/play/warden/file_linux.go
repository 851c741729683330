package warden

import (
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"

	"golang.org/x/sys/unix"

	"gosh/specs/internal/read/pattern"
	"gosh/specs/internal/read/spec"
	"gosh/specs/internal/tell/result"
)

func (w *warden) expectFile(check *spec.FileCheck) error {
	var content pattern.Pattern
	err := w.catchUp()
	if err == nil && check.Content != nil {
		content, err = w.prepare(*check.Content)
	}
	if err != nil {
		return err
	}
	var wrong *result.Failure
	err = w.until(func() bool { wrong = w.compareFile(check, content); return wrong == nil })
	if err == errTimeUp || err == errShellGone {
		return &failure{*wrong}
	}
	return err
}

func (w *warden) compareFile(check *spec.FileCheck, content pattern.Pattern) *result.Failure {
	problem := func(format string, values ...any) *result.Failure {
		return &result.Failure{Message: "the file " + check.Name + " " + fmt.Sprintf(format, values...)}
	}
	// The shell could have put a link there, to a file that only we may read.
	folder, err := os.OpenRoot(w.Base)
	if err != nil {
		return problem("cannot be read: %v", err)
	}
	defer folder.Close()
	file, err := folder.OpenFile(strings.TrimPrefix(w.folder, w.Base+"/")+"/"+check.Name, os.O_RDONLY|unix.O_NONBLOCK, 0)
	if err == nil {
		defer file.Close()
	}
	switch missing := os.IsNotExist(err); {
	case check.Absent && missing:
		return nil
	case check.Absent:
		return problem("should not exist")
	case missing:
		return problem("does not exist")
	case err != nil:
		return problem("cannot be read; was it made with no permissions?")
	}
	info, err := file.Stat()
	if err != nil || !info.Mode().IsRegular() {
		return problem("is not a regular file")
	}
	if mode, _ := strconv.ParseUint(check.Mode, 8, 12); check.Mode != "" && uint64(info.Mode().Perm()) != mode {
		return problem("has mode %04o, not %04o (the umask is 022)", info.Mode().Perm(), mode)
	}
	if check.Content == nil {
		return nil
	}
	data, _ := io.ReadAll(io.LimitReader(file, int64(w.Sandbox.Output)))
	if bound, ok := content.Compile(w.values, pattern.Whole).Match(string(data)); ok && w.bind(bound) {
		return nil
	}
	wrong := problem("does not hold what it should")
	wrong.Difference = result.Differ(content.Show(w.values), string(data), content.Agreement(string(data), w.values))
	return wrong
}
