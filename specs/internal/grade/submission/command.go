package submission

import (
	"cmp"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// command returns the shell command that builds the folder, or "" if there is
// nothing to build from.
func (l *layout) command() string {
	if l.Command != "" {
		return l.Command
	}
	if makefileIn(l.folder) != "" {
		return cmp.Or(l.Default, "make")
	}
	compiler, operands := "cc", ""
	for _, name := range l.programSources() {
		operands += " " + Quote("./"+name)
		if filepath.Ext(name) != ".c" {
			compiler = "c++"
		}
	}
	if operands != "" {
		return compiler + " -o " + Quote(l.Program) + operands
	}
	if _, err := os.Stat(filepath.Join(l.folder, l.Program)); err == nil {
		return "true" // a script, which needs no building
	}
	return ""
}

// programSources names the sources in the folder, but for backups and test
// programs, which have a main beside that of the program's own source.
func (l *layout) programSources() (names []string) {
	entries, _ := os.ReadDir(l.folder)
	for _, entry := range entries {
		if isSource(entry.Name()) {
			names = append(names, entry.Name())
		}
	}
	definesMain := regexp.MustCompile(`(?m)^((int|void)\s+)?main\s*\(`)
	maybeUnused := regexp.MustCompile(`(?s)/\*.*?\*/|#if.*?#endif`)
	hasMain := func(name string) bool {
		text, _ := os.ReadFile(filepath.Join(l.folder, name))
		return definesMain.Match(maybeUnused.ReplaceAll(text, nil))
	}
	if !slices.ContainsFunc(names, func(name string) bool { return stem(name) == l.Program && hasMain(name) }) {
		return names
	}
	return slices.DeleteFunc(names, func(name string) bool {
		isOther := stem(name) != l.Program && hasMain(name)
		if isOther {
			l.note("%s has a main of its own, and was left out", name)
		}
		return isOther
	})
}

// Quote makes text one word for sh.
func Quote(text string) string {
	if text != "" && strings.Trim(text, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_./=:,+") == "" {
		return text
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}
