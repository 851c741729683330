package submission

// The kinds of archive. Each is known by its first bytes, whatever it is called.

import (
	"archive/tar"
	"archive/zip"
	"bufio"
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/klauspost/compress/zstd"
	"github.com/nwaples/rardecode/v2"
	"github.com/ulikunitz/xz"
)

// ArchiveSuffix returns the ending that makes a name an archive's, or "".
func ArchiveSuffix(name string) string {
	for suffix := range strings.FieldsSeq(".zip .tar .tar.gz .tgz .tar.bz2 .tbz2 .tbz .tar.xz .txz .tar.zst .tzst .7z .rar .gz .bz2 .xz .zst") {
		if strings.HasSuffix(strings.ToLower(name), suffix) {
			return name[len(name)-len(suffix):]
		}
	}
	return ""
}

// A walker visits an archive's entries, and decompresses at most limit bytes on the way.
type walker func(source string, limit int64, visit func(entry) error) error

const (
	tarBlock = 512
	zipBzip2 = 12
	xzMark   = "\xfd7zXZ\x00"
)

func isTar(start []byte) bool { return len(start) >= 262 && string(start[257:262]) == "ustar" }

// walkerOf returns nil for a file that is no archive, and does not claim to be one.
func walkerOf(source string) walker {
	file, err := os.Open(source)
	if err != nil {
		return nil
	}
	defer file.Close()
	start, _ := bufio.NewReader(file).Peek(tarBlock)
	has := func(mark string) bool { return bytes.HasPrefix(start, []byte(mark)) }
	switch suffix := strings.ToLower(ArchiveSuffix(source)); {
	case has("PK\x03\x04"), has("PK\x05\x06"):
		return walkZip
	case has("7z\xbc\xaf\x27\x1c"):
		return confined("7z")
	case has(xzMark):
		return confined("xz")
	case has("Rar!\x1a\x07"):
		return walkRar
	case isTar(start), decompressorOf(start) != nil:
		return walkStream
	case suffix == "", looksLikeSource(start):
		return nil
	case suffix == ".zip": // its index is at the end, so anything may come first
		return walkZip
	}
	return walkStream // a tar from before POSIX has no mark
}

// IsArchive reports whether a file is one.
func IsArchive(source string) bool { return walkerOf(source) != nil }

// An unreadableError is an archive that may well hold good work.
type unreadableError struct{ error }

var errPassword = errors.New("it is protected by a password")

func unreadable(kind string, err error) error {
	return unreadableError{fmt.Errorf("it cannot be read as %s: %w", kind, err)}
}

// A member is the content of an archive's entry.
type member struct {
	io.ReadCloser
	kind string
}

func (m member) Read(buffer []byte) (int, error) {
	n, err := m.ReadCloser.Read(buffer)
	if err != nil && err != io.EOF && !errors.Is(err, errTooLarge) {
		err = unreadable(m.kind, err)
	}
	return n, err
}

func streamed(content io.Reader, kind string) func() (io.ReadCloser, error) {
	return func() (io.ReadCloser, error) { return member{io.NopCloser(content), kind}, nil }
}

// A capped reader counts also what is passed over, which a bomb could hide in.
type capped struct {
	io.Reader
	left int64
}

func (c *capped) Read(buffer []byte) (int, error) {
	n, err := c.Reader.Read(buffer)
	if c.left -= int64(n); c.left < 0 {
		return n, errTooLarge
	}
	return n, err
}

func walkZip(source string, _ int64, visit func(entry) error) error {
	archive, err := zip.OpenReader(source)
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return unreadable("a zip", err)
	}
	defer archive.Close()
	archive.RegisterDecompressor(zstd.ZipMethodWinZip, zstd.ZipDecompressor())
	archive.RegisterDecompressor(zipBzip2, func(r io.Reader) io.ReadCloser { return io.NopCloser(bzip2.NewReader(r)) })
	for _, file := range archive.File {
		const encrypted = 1
		if file.Flags&encrypted != 0 {
			return unreadable("a zip", errPassword)
		}
		// Some Windows tools write backslashes.
		e := entry{name: strings.ReplaceAll(file.Name, `\`, "/"), mode: file.Mode(), open: func() (io.ReadCloser, error) {
			content, err := file.Open()
			if err != nil {
				return nil, unreadable("a zip", err)
			}
			return member{content, "a zip"}, nil
		}}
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

func decompressorOf(start []byte) func(io.Reader) (io.Reader, error) {
	switch has := func(mark string) bool { return bytes.HasPrefix(start, []byte(mark)) }; {
	case has("\x1f\x8b"):
		return func(r io.Reader) (io.Reader, error) { return gzip.NewReader(r) }
	case has("BZh") && len(start) > 4 && start[4] == '1':
		return func(r io.Reader) (io.Reader, error) { return bzip2.NewReader(r), nil }
	case has(xzMark):
		return func(r io.Reader) (io.Reader, error) { return xz.NewReader(r) }
	case has("\x28\xb5\x2f\xfd"):
		return func(r io.Reader) (io.Reader, error) {
			return zstd.NewReader(r, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(2*maxBytes))
		}
	}
	return nil
}

// walkStream reads a tar, compressed or not, or a single file that is compressed.
func walkStream(source string, limit int64, visit func(entry) error) error {
	file, err := os.Open(source)
	if err != nil {
		return err
	}
	defer file.Close()
	content := bufio.NewReader(file)
	start, _ := content.Peek(tarBlock)
	if decompress := decompressorOf(start); decompress != nil {
		plain, err := decompress(content)
		if err != nil {
			return unreadable("a compressed file", err)
		}
		content = bufio.NewReader(&capped{plain, limit})
		start, _ = content.Peek(tarBlock)
		if _, err := tar.NewReader(bytes.NewReader(start)).Next(); !isTar(start) && err != nil {
			name := strings.TrimSuffix(filepath.Base(source), filepath.Ext(source))
			return visit(entry{name: name, mode: 0o644, open: streamed(content, "a compressed file")})
		}
	}
	return walkTar(tar.NewReader(content), visit)
}

func walkTar(archive *tar.Reader, visit func(entry) error) error {
	for {
		header, err := archive.Next()
		if err == io.EOF {
			return nil
		} else if errors.Is(err, errTooLarge) {
			return err
		} else if err != nil && !errors.Is(err, tar.ErrInsecurePath) {
			return unreadable("an archive", err)
		}
		e := entry{header.Name, header.FileInfo().Mode(), header.Linkname, streamed(archive, "a tar archive")}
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

// visitInTurn is for the formats whose entries can only be read one after another.
// It leaves out links, which they store in several ways.
func visitInTurn(e entry, content *capped, kind string, visit func(entry) error) error {
	e.name, e.open = strings.ReplaceAll(e.name, `\`, "/"), streamed(content, kind)
	if e.mode&fs.ModeSymlink == 0 {
		if err := visit(e); err != nil {
			return err
		}
	}
	_, err := io.Copy(io.Discard, member{io.NopCloser(content), kind})
	return err
}

// recoverFrom keeps a damaged archive from ending the whole class's run.
func recoverFrom(kind string, err *error) {
	switch recover() {
	case nil:
	case errPassword:
		*err = unreadable(kind, errPassword)
	default:
		*err = unreadable(kind, errors.New("it is damaged"))
	}
}

func walkRar(source string, limit int64, visit func(entry) error) (err error) {
	const kind = "a rar"
	defer recoverFrom(kind, &err)
	file, err := os.Open(source)
	if err != nil {
		return err
	}
	defer file.Close()
	archive, err := rardecode.NewReader(file, rardecode.MaxDictionarySize(2*maxBytes))
	for content := (&capped{archive, limit}); err == nil; {
		var header *rardecode.FileHeader
		if header, err = archive.Next(); err == io.EOF {
			return nil
		} else if err == nil && header.Encrypted {
			err = errPassword
		} else if err == nil {
			if err := visitInTurn(entry{name: header.Name, mode: header.Mode()}, content, kind, visit); err != nil {
				return err
			}
		}
	}
	return unreadable(kind, err)
}
