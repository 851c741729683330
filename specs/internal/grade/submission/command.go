package submission

import (
	"cmp"
	"gosh/specs/helpers"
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
		if !strings.Contains(readMakefile(makefileIn(l.folder)), l.Program) && l.Default == "make "+l.Program {
			return "make" // it calls the program something else
		}
		return cmp.Or(l.Default, "make")
	}
	compiler, operands, libraries := "cc", "", ""
	for _, name := range l.programSources() {
		operands += " " + Quote("./"+name)
		if filepath.Ext(name) != ".c" {
			compiler = "c++"
		}
		if strings.Contains(textOf(filepath.Join(l.folder, name)), "<math.h>") {
			libraries = " -lm"
		}
	}
	if operands != "" {
		return compiler + " -o " + Quote(l.Program) + operands + libraries
	}
	if _, err := os.Stat(filepath.Join(l.folder, l.Program)); err == nil {
		return "true" // a script, which needs no building
	}
	return ""
}

// withoutPIE goes before a command, and has its compilers link as they did before
// position-independent programs became the default, whatever the makefile calls them.
const withoutPIE = `tools=$PWD/.no-pie; mkdir "$tools"; for tool in cc gcc c++ g++; do real=$(command -v $tool) && ` +
	`printf '#!/bin/sh\nexec %s -no-pie "$@"\n' "$real" >"$tools/$tool" && chmod +x "$tools/$tool"; done; PATH=$tools:$PATH; `

// programSources names the sources in the folder, but for those that another includes.
func (l *layout) programSources() (names []string) {
	var all strings.Builder
	entries, _ := os.ReadDir(l.folder)
	for _, entry := range entries {
		if isSource(entry.Name()) {
			names = append(names, entry.Name())
			all.WriteString(textOf(filepath.Join(l.folder, entry.Name())) + "\n")
		}
	}
	return only(names, func(name string) bool {
		return !regexp.MustCompile(`(?m)^\s*#\s*include\s*"(\./)?` + regexp.QuoteMeta(name) + `"`).MatchString(all.String())
	})
}

// builtProgram returns the path of what the build has made: the assignment's
// program, or else the one new program that is none of the course's helpers.
func (l *layout) builtProgram() string {
	wanted := filepath.Join(l.folder, l.Program)
	if info, err := os.Stat(wanted); err == nil && !info.IsDir() {
		return wanted
	}
	made := only(filesIn(l.folder), func(file string) bool {
		info, err := os.Stat(file)
		isHelper := slices.Contains(slices.Concat(helpers.Names(), helpers.OfCMU()), filepath.Base(file))
		return err == nil && info.Mode()&0o100 != 0 && info.ModTime().After(longAgo()) && filepath.Ext(file) != ".so" && !isHelper && isCompiled(file)
	})
	made = narrowed(narrowed(made, l.isProgram), func(file string) bool { return !hasWord(filepath.Base(file), sideWords) })
	if len(made) != 1 {
		return wanted
	}
	l.note("the build made %s, which was tested as %s", made[0], l.Program)
	return made[0]
}

// Quote makes text one word for sh.
func Quote(text string) string {
	if text != "" && strings.Trim(text, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_./=:,+") == "" {
		return text
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}
