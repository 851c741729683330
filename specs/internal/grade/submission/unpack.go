package submission

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"
	"syscall"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// The limits on a submission, once unpacked.
const (
	maxBytes = 64 << 20
	maxFiles = 10_000
)

// A plain value, since fmt.Errorf here would run at every start of every shell.
var errTooLarge error = sizeError{}

type sizeError struct{}

func (sizeError) Error() string {
	return fmt.Sprintf("it is larger than %d MiB or %d files when unpacked", maxBytes>>20, maxFiles)
}

func outside(name string) error { return fmt.Errorf("%q points outside its folder", name) }

// A budget is how much more may be unpacked.
type budget struct {
	files int
	bytes int64
}

func wholeBudget() *budget { return &budget{maxFiles, maxBytes} }

// unpack copies a submission into a folder. With keep, files that are there stay.
func unpack(source Source, folder string, keep bool) error {
	return wholeBudget().unpack(source.walk, folder, keep)
}

// UnpackDownload unpacks an archive of a whole class.
func UnpackDownload(archive, folder string) error {
	const files, bytes = 500_000, 8 << 30
	err := (&budget{files, bytes}).unpack(func(visit func(entry) error) error {
		return walkerOf(archive)(archive, 2*bytes, func(e entry) error {
			if e.mode&fs.ModeSymlink != 0 { // one student's must not refuse them all
				return nil
			}
			return visit(e)
		})
	}, folder, false)
	if errors.Is(err, errTooLarge) {
		return fmt.Errorf("it is larger than %d GiB or %d files; unpack it first", bytes>>30, files)
	}
	return err
}

// inUTF8 reads a name that is not UTF-8 in the code page that zip assumes.
func inUTF8(name string) string {
	parts := strings.Split(name, "/")
	for i, part := range parts {
		if !utf8.ValidString(part) {
			parts[i], _ = charmap.CodePage437.NewDecoder().String(part)
		}
	}
	return strings.Join(parts, "/")
}

func (left *budget) unpack(walk func(visit func(entry) error) error, folder string, keep bool) error {
	root, err := os.OpenRoot(folder) // no link can lead a write out of it
	if err != nil {
		return err
	}
	defer root.Close()
	var links []string
	err = walk(func(e entry) error {
		if left.files--; left.files < 0 {
			return errTooLarge
		}
		e.name, e.target = inUTF8(e.name), inUTF8(e.target)
		name := path.Clean(e.name)
		isLink := e.mode&fs.ModeSymlink != 0
		if !filepath.IsLocal(name) || isLink && (path.IsAbs(e.target) || !filepath.IsLocal(path.Join(path.Dir(name), e.target))) {
			return outside(e.name)
		}
		for part := range strings.SplitSeq(name, "/") {
			if IsJunk(part) {
				return nil
			}
		}
		if _, err := root.Lstat(name); err == nil && keep {
			return nil
		}
		switch err := root.MkdirAll(path.Dir(name), 0o755); {
		case err != nil:
			return err
		case e.mode.IsDir():
			return root.MkdirAll(name, 0o755)
		case isLink:
			links = append(links, name)
			return root.Symlink(e.target, name)
		case e.mode.IsRegular():
			return copyEntry(root, name, e, &left.bytes)
		}
		return nil // a FIFO or a device
	})
	for _, link := range links { // each may look harmless, and a chain of them lead out
		if _, statErr := root.Stat(link); err == nil && statErr != nil && !errors.Is(statErr, fs.ErrNotExist) {
			err = outside(link)
		}
	}
	return err
}

func copyEntry(root *os.Root, name string, e entry, room *int64) error {
	content, err := e.open()
	if err != nil {
		return err
	}
	defer content.Close()
	// A child forked while a script is open for writing would make it "busy".
	syscall.ForkLock.RLock()
	defer syscall.ForkLock.RUnlock()
	file, err := root.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o644|e.mode&0o111)
	if err != nil {
		return err
	}
	// What counts is what comes out, not the size that the archive claims.
	n, err := io.Copy(file, io.LimitReader(content, *room+1))
	*room -= n
	if *room < 0 {
		err = errTooLarge
	}
	return cmp.Or(err, file.Close())
}
