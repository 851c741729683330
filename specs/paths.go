package specs

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// within reports whether path, which need not exist yet, is folder or below it.
func within(path, folder string) bool {
	outer, err := os.Stat(folder)
	for path, _ = filepath.Abs(path); err == nil; path = filepath.Dir(path) {
		if real, err := filepath.EvalSymlinks(path); err == nil {
			path = real
		}
		if info, err := os.Stat(path); err == nil && os.SameFile(info, outer) {
			return true
		}
		if strings.Trim(path, "/") == "" {
			break
		}
	}
	return false
}

// SameFile reports whether two paths lead to one regular file, so that writing
// to one would destroy the other.
func SameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && infoA.Mode().IsRegular() && os.SameFile(infoA, infoB)
}

// spareInputs refuses an output file that is one of the inputs.
func spareInputs(flag, output string, inputs []string) error {
	if slices.ContainsFunc(inputs, func(input string) bool { return SameFile(output, input) }) {
		return fmt.Errorf("%s %s is also an input; writing there would destroy it", flag, output)
	}
	return nil
}

// checkOut refuses a folder in which gosh would overwrite somebody else's files.
func checkOut(out string) error {
	if _, err := os.Stat(filepath.Join(out, "results")); err == nil {
		return nil // gosh has graded there before
	}
	for name, mark := range map[string]string{"grades.csv": "student,submission,status", "report.html": ": class report</title>", "grades.json": `"submissions"`} {
		path := filepath.Join(out, name)
		if text, err := os.ReadFile(path); err == nil && len(text) > 0 && !bytes.Contains(text, []byte(mark)) {
			return fmt.Errorf("%s was not written by gosh, and would be overwritten; choose another --out", path)
		}
	}
	return nil
}
