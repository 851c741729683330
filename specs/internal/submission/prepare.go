package submission

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"gosh/specs/helpers"
)

// prepare makes a copy of a submission ready to build. docs/staff.md lists the steps.
func prepare(source Source, top string, recipe Recipe) (*layout, error) {
	if err := unpack(source, top, false); err != nil {
		return nil, err
	}
	if err := unpackLoneArchive(top); err != nil {
		return nil, err
	}
	l := newLayout(top, recipe)
	if len(l.files) == 0 {
		return nil, errors.New("it is empty")
	}
	l.chooseFolder()
	own := makefileIn(l.folder)
	if err := l.placeSource(); err != nil {
		return nil, err
	}
	l.noteSkeleton()
	program := filepath.Join(l.folder, recipe.Program)
	mendScript(program)
	dropStale(top, program, recipe)
	if err := recipe.addStarter(l.folder); err != nil {
		return nil, fmt.Errorf("adding the starter files: %w", err)
	}
	mendMakefile(l.folder, cmp.Or(own, makefileIn(l.folder)))
	return l, nil
}

// unpackLoneArchive undoes an upload form's wrapping of the student's archive.
func unpackLoneArchive(top string) error {
	files := filesIn(top)
	if slices.ContainsFunc(files, isBuildable) {
		return nil
	}
	if archives := only(files, func(file string) bool { return ArchiveSuffix(file) != "" }); len(archives) == 1 {
		return unpack(Source{Path: archives[0]}, filepath.Dir(archives[0]), true)
	}
	if len(files) == 1 && IsOtherArchive(files[0]) {
		return fmt.Errorf("gosh cannot unpack %s; it reads .zip, .tar and .tar.gz", filepath.Base(files[0]))
	}
	return nil
}

func (r Recipe) addStarter(folder string) error {
	if r.Starter == "" {
		return nil
	}
	err := unpack(Source{Path: r.Starter}, folder, true)
	// The course's program may be stale too: the skeleton, compiled.
	if program := filepath.Join(folder, r.Program); r.skeleton() != "" && r.Command == "" && !isScript(program) {
		os.Remove(program)
	} else if r.starterHas(r.Program) {
		os.Chtimes(program, longAgo(), longAgo())
	}
	return err
}

func (r Recipe) starterHas(file string) bool {
	_, err := os.Lstat(filepath.Join(r.Starter, filepath.Base(file)))
	return r.Starter != "" && err == nil
}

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

func stem(file string) string { return strings.TrimSuffix(filepath.Base(file), filepath.Ext(file)) }

func isScript(path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	var start [2]byte
	file.Read(start[:])
	return string(start[:]) == "#!"
}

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
	return strings.ReplaceAll(strings.TrimPrefix(string(text), "\uFEFF"), "\r\n", "\n")
}

// mendMakefile makes the chosen makefile the one that make finds.
func mendMakefile(folder, chosen string) {
	if chosen == "" {
		return
	}
	text := readMakefile(chosen)
	for _, path := range []string{chosen, filepath.Join(folder, "makefile")} {
		os.Remove(path)
		os.WriteFile(path, []byte(text), 0o644)
	}
}

// mendScript takes Windows' line ends off a script, or Linux would look for an
// interpreter whose name ends in \r.
func mendScript(path string) {
	text, _ := os.ReadFile(path)
	if first, _, _ := strings.Cut(string(text), "\n"); isScript(path) && strings.HasSuffix(first, "\r") {
		os.Remove(path)
		os.WriteFile(path, bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n")), 0o755)
	}
}

func longAgo() time.Time { return time.Unix(1, 0) }

// dropStale removes what was compiled elsewhere, so that only the source is
// graded. A script under the program's name may be the source; it is only made
// old, so that a rule for it runs.
func dropStale(top, program string, recipe Recipe) {
	files := filesIn(top)
	for _, file := range files {
		if filepath.Ext(file) == ".o" {
			os.Remove(file)
		}
	}
	// A course that gives its own command, and gets no source, grades programs.
	prebuilt := recipe.Command != "" && !slices.ContainsFunc(files, isBuildable)
	if info, err := os.Lstat(program); err == nil && info.Mode().IsRegular() && (isScript(program) || prebuilt) {
		os.Chtimes(program, longAgo(), longAgo())
	} else {
		os.Remove(program)
	}
}
