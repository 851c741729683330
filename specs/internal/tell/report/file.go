package report

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
)

// Replaceable is false for a link or a device, such as /dev/stdout, which Replace
// can only write to.
func Replaceable(path string) bool {
	info, err := os.Lstat(path)
	return err != nil || info.Mode().IsRegular()
}

// Replace writes a file whole or not at all, so that a reader, or a run that is
// killed, never meets half of it.
func Replace(path string, write func(io.Writer) error) error {
	target, flags := filepath.Join(filepath.Dir(path), fmt.Sprintf(".gosh-%x", rand.Uint64())), os.O_CREATE|os.O_EXCL
	if !Replaceable(path) {
		target, flags = path, os.O_CREATE|os.O_TRUNC
	} else {
		defer os.Remove(target)
	}
	file, err := os.OpenFile(target, os.O_WRONLY|flags, 0o666)
	if err == nil {
		if old, err := os.Stat(path); err == nil && target != path {
			file.Chmod(old.Mode().Perm())
		}
		buffered := bufio.NewWriter(file)
		err = cmp.Or(write(buffered), buffered.Flush(), file.Close())
	}
	if err == nil && target != path {
		err = os.Rename(target, path)
	}
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, cmp.Or(errors.Unwrap(err), err))
	}
	return nil
}
