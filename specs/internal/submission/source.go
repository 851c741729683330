package submission

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"
)

// placeSource sees to it that the build takes the student's source and not the
// course's skeleton, which would pass for a poor submission.
func (r Recipe) placeSource(folder string, files []string) error {
	own, course := readMakefile(makefileIn(folder)), readMakefile(makefileIn(r.Starter))
	makefile := course
	if own != "" && own != course {
		if !strings.Contains(own, r.Program+".c") {
			return nil // there is no telling what it builds from
		}
		makefile = own
	}
	names := strings.FieldsFunc(makefile, func(c rune) bool { return !unicode.IsLetter(c) && !unicode.IsDigit(c) && c != '_' && c != '-' })
	isWanted := func(file string) bool { return r.starterHas(file) || slices.Contains(names, stem(file)) }
	sources := only(files, isSource)

	// A lone source file is the program's, whatever a download has renamed it to.
	if len(sources) == 1 && (!isWanted(sources[0]) || stem(sources[0]) == r.Program) {
		return os.Rename(sources[0], filepath.Join(folder, r.Program+strings.ToLower(filepath.Ext(sources[0]))))
	}
	replacesStarter := func(file string) bool {
		isCompiled := filepath.Base(file) == r.Program && !isScript(file)
		return r.starterHas(file) && !isMakefile(file) && !isCompiled
	}
	hasSkeleton := r.starterHas(r.Program+".c") || r.starterHas(r.Program+".cpp")
	switch {
	case r.Starter == "", r.Command != "", slices.ContainsFunc(sources, isWanted):
	case len(sources) == 0 && !slices.ContainsFunc(files, replacesStarter) && (own == "" || hasSkeleton):
		return errors.New("it has no source file, so only the course's starter files would be graded")
	case len(sources) > 0 && hasSkeleton && makefile != "" && !strings.Contains(makefile, "*"):
		return fmt.Errorf("the makefile uses none of its %d source files, so only the course's starter files would be graded", len(sources))
	}
	return nil
}
