package specs

import (
	"fmt"
	"os"
	"path/filepath"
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

// spareInputs refuses an output file that is one of the inputs.
func spareInputs(flag, output string, inputs []string) error {
	written, err := os.Stat(output)
	if err != nil || !written.Mode().IsRegular() {
		return nil
	}
	for _, input := range inputs {
		if read, err := os.Stat(input); err == nil && os.SameFile(written, read) {
			return fmt.Errorf("%s %s is also an input; writing there would destroy it", flag, output)
		}
	}
	return nil
}
