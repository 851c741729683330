package submission

import (
	"bufio"
	"bytes"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/encoding/unicode"

	"gosh/specs/helpers"
	"gosh/specs/internal/play/runner"
)

func only(files []string, wanted func(string) bool) []string {
	return slices.DeleteFunc(slices.Clone(files), func(file string) bool { return !wanted(file) })
}

func filesIn(top string) (files []string) {
	filepath.WalkDir(top, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Type().IsRegular() {
			files = append(files, path)
		}
		return nil
	})
	return files
}

// isSource leaves out the course's helper programs, which have a main of their own.
func isSource(name string) bool {
	return slices.Contains([]string{".c", ".cc", ".cpp", ".cxx"}, strings.ToLower(filepath.Ext(name))) &&
		!slices.Contains(helpers.OfJobLab(), stem(name))
}

func isBuildable(name string) bool { return isSource(name) || isMakefile(name) }

// MayHoldCode reports whether a file is a source, an archive or a script.
func MayHoldCode(file string) bool { return isSource(file) || isPacked(file) || runner.IsScript(file) }

func isCode(name string) bool {
	return isBuildable(name) || slices.Contains([]string{".h", ".hh", ".hpp", ".mk"}, strings.ToLower(filepath.Ext(name))) ||
		slices.Contains(helpers.OfJobLab(), stem(name)) && filepath.Ext(name) == ".c"
}

// looksLikeSource catches a source file that was only renamed to hw1.zip.
func looksLikeSource(start []byte) bool {
	return !bytes.Contains(start, []byte{0}) && (bytes.Contains(start, []byte("#include")) || bytes.HasPrefix(start, []byte("/*")) || bytes.HasPrefix(start, []byte("//")))
}

// mendEncoding turns code that was saved as UTF-16, which no compiler reads, into UTF-8.
func mendEncoding(file string) {
	if !isCode(file) {
		return
	}
	text, _ := os.ReadFile(file)
	order := unicode.LittleEndian
	switch {
	case len(text) < 4:
		return
	case text[0] == 0 && text[2] == 0, text[0] == 0xfe && text[1] == 0xff:
		order = unicode.BigEndian
	case (text[1] != 0 || text[3] != 0) && (text[0] != 0xff || text[1] != 0xfe):
		return
	}
	if plain, err := unicode.UTF16(order, unicode.UseBOM).NewDecoder().Bytes(text); err == nil {
		os.WriteFile(file, plain, 0o644)
	}
}

func isCompiled(file string) bool {
	opened, err := os.Open(file)
	if err != nil {
		return false
	}
	defer opened.Close()
	start, _ := bufio.NewReader(opened).Peek(4)
	return slices.Contains([]string{"\x7fELF", "\xcf\xfa\xed\xfe"}, string(start)) // Linux's and macOS's
}

func stem(file string) string { return strings.TrimSuffix(filepath.Base(file), filepath.Ext(file)) }

func isMakefile(name string) bool {
	name = strings.ToLower(filepath.Base(name))
	return name == "makefile" || name == "gnumakefile" || name == "makefile.txt"
}

func makefileIn(folder string) string {
	entries, _ := os.ReadDir(folder)
	for _, entry := range slices.Backward(entries) { // make, too, prefers "makefile"
		if entry.Type().IsRegular() && isMakefile(entry.Name()) {
			return filepath.Join(folder, entry.Name())
		}
	}
	return ""
}

// readMakefile takes off Windows' line ends and byte-order mark, which make
// cannot read. It returns "" if there is no such file.
func readMakefile(path string) string {
	text, _ := os.ReadFile(path)
	return strings.TrimPrefix(string(unixLineEnds(text)), "\uFEFF")
}

// sameText overlooks Windows' line ends, which at most double a file's size.
func sameText(course, student string) bool {
	ours, _ := os.ReadFile(course)
	if info, err := os.Stat(student); err != nil || info.Size() > 2*int64(len(ours)) {
		return false
	}
	theirs, _ := os.ReadFile(student)
	return bytes.Equal(unixLineEnds(ours), unixLineEnds(theirs))
}

func unixLineEnds(text []byte) []byte { return bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n")) }

// listOf names the first few files.
func listOf(files []string) string {
	var names []string
	for _, file := range files[:min(len(files), 5)] {
		names = append(names, filepath.Base(file))
	}
	if len(files) > len(names) {
		names = append(names, "...")
	}
	return strings.Join(names, ", ")
}
