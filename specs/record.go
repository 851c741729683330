package specs

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"gosh/specs/internal/tell/record"
	"gosh/specs/internal/tell/report"
)

// CopyTo writes the suite into a new folder, to be edited or recorded.
func (s *Suite) CopyTo(folder string) error {
	files, err := record.Export(s.suite)
	if err != nil {
		return err
	}
	return writeFiles(folder, files, io.Discard)
}

func writeFiles(folder string, files map[string][]byte, log io.Writer) error {
	for _, name := range slices.Sorted(maps.Keys(files)) {
		path := filepath.Join(folder, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			return err
		}
		if err := report.Replace(path, func(w io.Writer) error { _, err := w.Write(files[name]); return err }); err != nil {
			return err
		}
		fmt.Fprintln(log, "wrote", path)
	}
	return nil
}

// A Record rewrites a suite's expected output from a reference shell.
type Record struct {
	Common
	Shell []string // nil for gosh
}

// Do records, and reports whether the reference got through every case. One
// that it did not is left as it was.
func (r Record) Do(ctx context.Context) (complete bool, err error) {
	if !r.Suite.onDisk {
		return false, errors.New("a suite in a zip cannot be rewritten; unpack it first")
	}
	suite, err := r.Suite.reworded(r.Messages)
	if err != nil {
		return false, err
	}
	cases, err := suite.choose(r.Run, len(r.Shell) == 0)
	if err != nil {
		return false, err
	}
	run, err := r.newRunner(len(r.Shell) > 0)
	if err != nil {
		return false, err
	}
	defer run.Close()
	reference, err := run.Gosh(r.Dialect, r.Messages)
	if len(r.Shell) > 0 {
		reference, err = run.Command(r.Shell)
	}
	if err != nil {
		return false, err
	}
	files, stuck, err := record.Changes(ctx, run, reference, suite.suite, cases)
	if err != nil {
		return false, err
	}
	for _, reason := range stuck {
		fmt.Fprintln(r.Stdout, "left as it was, to be edited by hand:", reason)
	}
	err = writeFiles("/", files, r.Stdout)
	fmt.Fprintf(r.Stdout, "%d of %d cases recorded, %d files written\n", len(cases)-len(stuck), len(cases), len(files))
	return len(stuck) == 0, err
}
