package judge

import (
	"errors"
	"fmt"
	"io/fs"
	"strconv"

	"gosh/specs/internal/read/pattern"
	"gosh/specs/internal/read/spec"
	"gosh/specs/internal/tell/result"
)

// A File is what was found under a name in the case's folder.
type File struct {
	Err     error // of opening it
	Mode    fs.FileMode
	Content string
}

// File judges a file. content is the check's, parsed. It returns the values with
// the pids that the file is the first to show.
func (r Reading) File(check *spec.FileCheck, content pattern.Pattern, found File) (pattern.Values, *result.Failure) {
	problem := func(format string, values ...any) *result.Failure {
		return result.Failf("the file %s %s", check.Name, fmt.Sprintf(format, values...))
	}
	mode, _ := strconv.ParseUint(check.Mode, 8, 12)
	switch missing := errors.Is(found.Err, fs.ErrNotExist); {
	case check.Absent && missing:
		return r.Values, nil
	case check.Absent:
		return r.Values, problem("should not exist")
	case missing:
		return r.Values, problem("does not exist")
	case found.Err != nil:
		return r.Values, problem("cannot be read; was it made with no permissions?")
	case !found.Mode.IsRegular():
		return r.Values, problem("is not a regular file")
	case check.Mode != "" && uint64(found.Mode.Perm()) != mode:
		return r.Values, problem("has mode %04o, not %04o (the umask is 022)", found.Mode.Perm(), mode)
	case check.Content == nil:
		return r.Values, nil
	}
	if pids, matches := content.Compile(r.Values, pattern.Whole).Match(found.Content); matches {
		if values, ok := r.bind(pids); ok {
			return values, nil
		}
	}
	wrong := problem("does not hold what it should")
	wrong.Difference = result.Differ(content.Show(r.Values), found.Content, content.Agreement(found.Content, r.Values))
	return r.Values, wrong
}
