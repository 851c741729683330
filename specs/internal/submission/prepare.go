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
)

// prepare returns the folder to build in.
func prepare(source, top string, recipe Recipe) (string, error) {
	if err := unpack(source, top, false); err != nil {
		return "", err
	}
	files := filesIn(top)
	// An upload form often wraps the student's archive in a folder of its own.
	archives := slices.DeleteFunc(slices.Clone(files), func(file string) bool { return ArchiveSuffix(file) == "" })
	if len(archives) == 1 && !slices.ContainsFunc(files, func(file string) bool { return isSource(file) || isMakefile(file) }) {
		if err := unpack(archives[0], filepath.Dir(archives[0]), true); err != nil {
			return "", err
		}
		files = filesIn(top)
	}
	if len(files) == 0 {
		return "", errors.New("it is empty")
	}
	folder := projectFolder(top, files, recipe.Program)
	own := makefileIn(folder)
	sources := slices.DeleteFunc(slices.Clone(files), func(file string) bool { return !isSource(file) })
	replacesStarter := func(file string) bool {
		_, err := os.Stat(filepath.Join(recipe.Starter, filepath.Base(file)))
		return recipe.Starter != "" && err == nil
	}
	// A lone source file is the program's, whatever a download has renamed it to.
	if len(sources) == 1 && own == "" && !replacesStarter(sources[0]) {
		os.Rename(sources[0], filepath.Join(folder, recipe.Program+strings.ToLower(filepath.Ext(sources[0]))))
	}
	if len(sources) == 0 && own == "" && recipe.Starter != "" && recipe.Command == "" && !slices.ContainsFunc(files, replacesStarter) {
		return "", errors.New("it has no source file, so only the course's starter files would be graded")
	}
	dropStale(top, filepath.Join(folder, recipe.Program), recipe)
	if recipe.Starter != "" {
		if err := unpack(recipe.Starter, folder, true); err != nil {
			return "", fmt.Errorf("adding the starter files: %w", err)
		}
	}
	mendMakefile(folder, cmp.Or(own, makefileIn(folder)))
	if _, err := os.Lstat(filepath.Join(recipe.Starter, recipe.Program)); err == nil && recipe.Starter != "" {
		os.Chtimes(filepath.Join(folder, recipe.Program), longAgo(), longAgo()) // the course's may be stale too
	}
	return folder, nil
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

func isSource(name string) bool {
	return slices.Contains([]string{".c", ".cc", ".cpp", ".cxx"}, strings.ToLower(filepath.Ext(name)))
}

func isMakefile(name string) bool {
	name = strings.ToLower(filepath.Base(name))
	return name == "makefile" || name == "gnumakefile" || name == "makefile.txt"
}

// projectFolder finds the shallowest folder with a makefile, else with the
// program's source, else with any. Among equals, as task1d and task1e, the last.
func projectFolder(top string, files []string, program string) string {
	isProgram := func(file string) bool {
		return strings.TrimSuffix(filepath.Base(file), filepath.Ext(file)) == program && (isSource(file) || filepath.Ext(file) == "")
	}
	for _, marks := range []func(string) bool{isMakefile, isProgram, isSource, func(string) bool { return true }} {
		best := ""
		for _, file := range files {
			if marks(file) && (best == "" || strings.Count(file, "/") <= strings.Count(best, "/")) {
				best = file
			}
		}
		if best != "" {
			return filepath.Dir(best)
		}
	}
	return top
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

// mendMakefile makes the chosen makefile the one that make finds, and takes
// Windows' line ends and byte-order mark off it, which make cannot read.
func mendMakefile(folder, chosen string) {
	if text, err := os.ReadFile(chosen); err == nil {
		text = bytes.ReplaceAll(bytes.TrimPrefix(text, []byte("\xef\xbb\xbf")), []byte("\r\n"), []byte("\n"))
		for _, path := range []string{chosen, filepath.Join(folder, "makefile")} {
			os.Remove(path)
			os.WriteFile(path, text, 0o644)
		}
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
	var start [2]byte
	if f, err := os.Open(program); err == nil {
		f.Read(start[:])
		f.Close()
	}
	// A course that gives its own command, and gets no source, grades programs.
	prebuilt := recipe.Command != "" && !slices.ContainsFunc(files, func(file string) bool { return isSource(file) || isMakefile(file) })
	if info, err := os.Lstat(program); err == nil && info.Mode().IsRegular() && (string(start[:]) == "#!" || prebuilt) {
		os.Chtimes(program, longAgo(), longAgo())
	} else {
		os.Remove(program)
	}
}
