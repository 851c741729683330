package submission

import (
	"cmp"
	"os"
	"path/filepath"
	"strings"
)

// command returns the shell command that builds a prepared folder, or "" if
// there is nothing to build from.
func (r Recipe) command(folder string) string {
	if r.Command != "" {
		return r.Command
	}
	if makefileIn(folder) != "" {
		return cmp.Or(r.Default, "make")
	}
	compiler, sources := "cc", ""
	entries, _ := os.ReadDir(folder)
	for _, entry := range entries {
		name := entry.Name()
		if isSource(name) {
			sources += " " + Quote("./"+name)
			if filepath.Ext(name) != ".c" {
				compiler = "c++"
			}
		}
	}
	if sources != "" {
		return compiler + " -o " + Quote(r.Program) + sources
	}
	if _, err := os.Stat(filepath.Join(folder, r.Program)); err == nil {
		return "true" // a script, which needs no building
	}
	return ""
}

// Quote makes text one word for sh.
func Quote(text string) string {
	if text != "" && strings.Trim(text, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_./=:,+") == "" {
		return text
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}
