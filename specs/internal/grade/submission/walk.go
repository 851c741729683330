package submission

import (
	"archive/tar"
	"archive/zip"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// An entry is a file, a folder or a symbolic link in a submission.
type entry struct {
	name   string // with slashes
	mode   fs.FileMode
	target string // of a link
	open   func() (io.ReadCloser, error)
}

// ArchiveSuffix returns the ending that makes a name an archive's, or "".
func ArchiveSuffix(name string) string {
	for _, suffix := range []string{".zip", ".tar", ".tar.gz", ".tgz"} {
		if strings.HasSuffix(strings.ToLower(name), suffix) {
			return name[len(name)-len(suffix):]
		}
	}
	return ""
}

// IsOtherArchive reports whether a name is that of an archive that gosh can
// neither read nor write.
func IsOtherArchive(name string) bool {
	return ArchiveSuffix(name) == "" && slices.Contains([]string{".rar", ".7z", ".xz", ".bz2", ".zst", ".gz"}, strings.ToLower(filepath.Ext(name)))
}

// IsJunk reports whether a name is one that an operating system or git left.
func IsJunk(name string) bool {
	return name == "__MACOSX" || name == ".DS_Store" || name == ".git" || name == "Thumbs.db" || name == "desktop.ini" || strings.HasPrefix(name, "._")
}

// A Source is what a student handed in: a folder, an archive or a single file at
// Path, or else Uploads.
type Source struct {
	Path    string
	Uploads []Upload
}

// An Upload is a file that the student called Name, and a platform has renamed.
type Upload struct{ Path, Name string }

// walk visits all that a source holds.
func (s Source) walk(visit func(entry) error) error {
	if len(s.Uploads) == 0 {
		return walkPath(s.Path, visit)
	}
	for _, upload := range s.Uploads {
		if err := visit(entry{name: upload.Name, mode: 0o644, open: func() (io.ReadCloser, error) { return os.Open(upload.Path) }}); err != nil {
			return err
		}
	}
	return nil
}

func walkPath(source string, visit func(entry) error) error {
	info, err := os.Stat(source)
	switch suffix := strings.ToLower(ArchiveSuffix(source)); {
	case err != nil:
		return errors.Unwrap(err)
	case info.IsDir():
		return walkFolder(source, visit)
	case !info.Mode().IsRegular():
		return errors.New("it is neither a file nor a folder")
	case info.Size() > maxBytes:
		return errTooLarge
	case suffix == ".zip":
		return walkZip(source, visit)
	case suffix != "":
		return walkTar(source, visit)
	}
	return visit(entry{name: filepath.Base(source), mode: info.Mode(), open: func() (io.ReadCloser, error) { return os.Open(source) }})
}

func walkFolder(folder string, visit func(entry) error) error {
	return fs.WalkDir(rawFS(folder), ".", func(name string, found fs.DirEntry, err error) error {
		var info fs.FileInfo
		if err == nil {
			info, err = found.Info()
		}
		if err != nil || name == "." {
			return err
		}
		if found.IsDir() && IsJunk(found.Name()) {
			return fs.SkipDir
		}
		full := filepath.Join(folder, name)
		target, _ := os.Readlink(full)
		return visit(entry{name, info.Mode(), target, func() (io.ReadCloser, error) { return os.Open(full) }})
	})
}

// rawFS is os.DirFS for names that need not be UTF-8.
type rawFS string

func (folder rawFS) Open(name string) (fs.File, error) {
	return os.Open(filepath.Join(string(folder), name))
}

func walkZip(source string, visit func(entry) error) error {
	archive, err := zip.OpenReader(source)
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return fmt.Errorf("it cannot be read as a zip: %w", err)
	}
	defer archive.Close()
	for _, file := range archive.File {
		const encrypted = 1
		if file.Flags&encrypted != 0 {
			return errors.New("the zip is protected by a password")
		}
		// Some Windows tools write backslashes.
		e := entry{name: strings.ReplaceAll(file.Name, `\`, "/"), mode: file.Mode(), open: file.Open}
		if strings.HasSuffix(e.name, "/") {
			e.mode = fs.ModeDir
		} else if e.mode&fs.ModeSymlink != 0 {
			content, err := file.Open()
			if err != nil {
				return err
			}
			target, _ := io.ReadAll(io.LimitReader(content, 4096))
			e.target = string(target)
			content.Close()
		}
		if err := visit(e); err != nil {
			return err
		}
	}
	return nil
}

func walkTar(source string, visit func(entry) error) error {
	file, err := os.Open(source)
	if err != nil {
		return err
	}
	defer file.Close()
	var content io.Reader = file
	if unzipped, err := gzip.NewReader(file); err == nil {
		content = unzipped
	} else if _, err := file.Seek(0, io.SeekStart); err != nil {
		return err
	}
	for archive := tar.NewReader(io.LimitReader(content, 2*maxBytes)); ; {
		header, err := archive.Next()
		if err == io.EOF {
			return nil
		} else if err != nil && !errors.Is(err, tar.ErrInsecurePath) {
			return fmt.Errorf("it cannot be read as a tar archive: %w", err)
		}
		e := entry{header.Name, header.FileInfo().Mode(), header.Linkname, func() (io.ReadCloser, error) { return io.NopCloser(archive), nil }}
		if header.Typeflag == tar.TypeXGlobalHeader {
			continue
		} else if header.Typeflag == tar.TypeLink {
			if !filepath.IsLocal(header.Linkname) {
				return outside(header.Name)
			}
			e.mode = fs.ModeSymlink
			e.target, _ = filepath.Rel(path.Dir(header.Name), header.Linkname)
		}
		if err := visit(e); err != nil {
			return err
		}
	}
}
