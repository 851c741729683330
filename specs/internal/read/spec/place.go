package spec

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"

	"golang.org/x/text/encoding"
	textunicode "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// MaxFileSize bounds each file of a suite, in any format.
const MaxFileSize = 4 << 20

// A Place is where a suite is.
type Place struct {
	FS   fs.FS
	Path string // of a folder or a file in FS
	// Shown is how the user named Path, for messages.
	Shown string
}

// OnDisk returns the place of a user's path.
func OnDisk(name string) Place {
	absolute, _ := filepath.Abs(name)
	return Place{FS: os.DirFS("/"), Path: cmp.Or(strings.TrimPrefix(absolute, "/"), "."), Shown: name}
}

// Show returns the user's name for a path in FS.
func (p Place) Show(name string) string {
	if name == p.Path {
		return p.Shown
	}
	if rest, below := strings.CutPrefix(name, p.Path+"/"); below || p.Path == "." {
		return path.Join(p.Shown, rest)
	}
	return name
}

// ReadText reads a file as it would be had it been saved as UTF-8, with no
// byte-order mark and Unix line ends. All other bytes are kept.
func (p Place) ReadText(name string) ([]byte, error) {
	if info, err := fs.Stat(p.FS, name); err == nil && !info.Mode().IsRegular() {
		return nil, fmt.Errorf("%s: not a regular file", p.Show(name))
	}
	f, err := p.FS.Open(name)
	var data []byte
	if err == nil {
		defer f.Close()
		data, err = io.ReadAll(io.LimitReader(f, MaxFileSize+1))
	}
	if err == nil && len(data) > MaxFileSize {
		err = errors.New("a suite's file may not be larger than 4 MiB")
	}
	if err == nil {
		data, _, err = transform.Bytes(textunicode.BOMOverride(encoding.Nop.NewDecoder()), data)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", p.Show(name), cmp.Or(errors.Unwrap(err), err))
	}
	if nul := bytes.IndexByte(data, 0); nul >= 0 {
		return nil, fmt.Errorf("%s:%d: a NUL byte; if this is UTF-16 with no byte-order mark, save it as UTF-8", p.Show(name), 1+bytes.Count(data[:nul], []byte("\n")))
	}
	if !bytes.Contains(data, []byte("\n")) { // saved with old Macs' line ends
		return bytes.ReplaceAll(data, []byte("\r"), []byte("\n")), nil
	}
	return bytes.ReplaceAll(data, []byte("\r\n"), []byte("\n")), nil
}

// Files lists the YAML files at a path: itself, or those in the folder.
func Files(fsys fs.FS, name string) []string {
	isSpec := func(name string) bool {
		ext := strings.ToLower(path.Ext(name))
		return (ext == ".yaml" || ext == ".yml") && !strings.HasPrefix(path.Base(name), ".")
	}
	entries, err := fs.ReadDir(fsys, name)
	if err != nil && isSpec(name) {
		return []string{name}
	}
	var names []string
	for _, entry := range entries {
		if isSpec(entry.Name()) {
			names = append(names, path.Join(name, entry.Name()))
		}
	}
	return names
}
