package running

import (
	"cmp"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/sys/unix"

	"gosh/specs/internal/judge"
	"gosh/specs/internal/play/hold"
	"gosh/specs/internal/read/spec"
)

const scriptName = "script.sh"

func (s *Setup) makeFolder() error {
	files := map[string]spec.Text{}
	maps.Copy(files, s.Spec.Files)
	if s.Spec.Script != nil {
		files[scriptName] = *s.Spec.Script
	}
	if err := os.MkdirAll(s.Dir(), 0o755); err != nil {
		return err
	}
	for name, content := range files {
		if err := makeFile(s.Dir()+"/"+name, string(content)); err != nil {
			return err
		}
	}
	for _, f := range s.Spec.Fixtures {
		if err := s.makeFixture(f); err != nil {
			return fmt.Errorf("making %s: %w", f.Path, err)
		}
	}
	if err := s.placeHelpers(); err != nil {
		return err
	}
	if s.User == os.Geteuid() {
		return nil
	}
	if !s.Sandbox.Namespaces {
		if err := os.Chown(s.Base, s.User, s.User); err != nil {
			return err
		}
	}
	return filepath.WalkDir(cmp.Or(append(s.Sandbox.Writable, s.Dir())...), func(path string, _ fs.DirEntry, err error) error {
		return cmp.Or(err, os.Lchown(path, s.User, s.User))
	})
}

func (s *Setup) holdFolder() string { return filepath.Join(s.Base, ".hold") }

func (s *Setup) placeHelpers() error {
	for _, name := range s.Spec.Helpers {
		target := filepath.Join(s.Bin, "gosh")
		if name == "hold" {
			target = filepath.Join(s.holdFolder(), name)
			program, err := hold.Program(s.socketPath())
			if err = cmp.Or(err, os.Mkdir(s.holdFolder(), 0o755), os.WriteFile(target, program, 0o755)); err != nil {
				return err
			}
		}
		os.Symlink(target, filepath.Join(s.Dir(), name)) // the case's own file wins
	}
	return nil
}

func makeFile(path, content string) error {
	if strings.HasSuffix(path, "/") {
		return os.MkdirAll(path, 0o755)
	}
	mode := fs.FileMode(0o644)
	if strings.HasPrefix(content, "#") {
		mode = 0o755
	}
	return cmp.Or(os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, []byte(content), mode))
}

func (s *Setup) makeFixture(f spec.Fixture) error {
	folder, err := os.OpenRoot(s.Dir()) // an earlier one may be a link to anywhere
	if err != nil {
		return err
	}
	defer folder.Close()
	if err := folder.MkdirAll(filepath.Dir(f.Path), 0o755); err != nil {
		return err
	}
	switch f.Kind {
	case spec.Directory:
		return folder.MkdirAll(f.Path, 0o755)
	case spec.Symlink:
		return folder.Symlink(string(f.Text), f.Path)
	case spec.Helper:
		return folder.Symlink(filepath.Join(s.Bin, "gosh"), f.Path)
	case spec.Hardlink:
		return folder.Link(string(f.Text), f.Path)
	case spec.FIFO:
		return unix.Mkfifo(filepath.Join(s.Dir(), f.Path), 0o644)
	case spec.Socket:
		return unix.Mknod(filepath.Join(s.Dir(), f.Path), unix.S_IFSOCK|0o755, 0)
	case spec.Executable:
		return folder.WriteFile(f.Path, []byte(s.inOwnTmp(string(f.Text))), 0o755)
	}
	return folder.WriteFile(f.Path, []byte(s.inOwnTmp(string(f.Text))), 0o644)
}

// inOwnTmp keeps apart the tests that use fixed names in /tmp, where that is not private.
func (s *Setup) inOwnTmp(text string) string {
	if s.Spec.Around == "" {
		return text
	}
	return strings.ReplaceAll(text, "/tmp/", s.Base+"/")
}

// Keep puts a file in the capture, if it exists.
func (c *Case) Keep(name string) {
	if file := c.File(name); file.Err == nil {
		c.kept[name] = []byte(file.Content)
	}
}

// File reads a file in the case's folder.
func (s *Setup) File(name string) judge.File {
	return s.fileInBase(strings.TrimPrefix(s.Dir(), s.Base+"/") + "/" + name)
}

func (s *Setup) fileInBase(name string) judge.File {
	// The shell could have put a link there, to a file that only we may read.
	folder, err := os.OpenRoot(s.Base)
	if err != nil {
		return judge.File{Err: err}
	}
	defer folder.Close()
	file, err := folder.OpenFile(name, os.O_RDONLY|unix.O_NONBLOCK, 0)
	if err != nil {
		return judge.File{Err: err}
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return judge.File{Err: err}
	}
	found := judge.File{Mode: info.Mode()}
	if found.Mode.IsRegular() {
		data, _ := io.ReadAll(io.LimitReader(file, int64(s.Sandbox.Output)))
		found.Content = string(data)
	}
	return found
}
