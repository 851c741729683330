package smash

import (
	"cmp"
	"hash/fnv"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"

	"gosh/dialects/internal/shell"
)

// Variables that bash obeys, rewrites or withholds, beside all that start with BASH.
const bashVariables = " SHELLOPTS POSIXLY_CORRECT POSIX_PEDANTIC EXECIGNORE SSH_CLIENT SSH2_CLIENT" +
	" PS4 IFS OPTIND OPTERR PPID RANDOM SRANDOM SECONDS LINENO HISTCMD EPOCHSECONDS EPOCHREALTIME" +
	" DIRSTACK GROUPS FUNCNAME PIPESTATUS COMP_WORDBREAKS LD_PRELOAD LD_AUDIT LD_DEBUG "

// examine works out the environment once; smash has no way to change it.
func (b *bash) examine() {
	b.examined = true
	level, err := strconv.Atoi(cmp.Or(os.Getenv("SHLVL"), "0"))
	if err != nil || level < 0 || level > 900 {
		return
	}
	// On a socket bash takes itself for a remote shell, and reads .bashrc.
	if info, err := os.Stdin.Stat(); err != nil || info.Mode()&os.ModeSocket != 0 {
		return
	}
	// It warns of a locale that is not installed, which we cannot know.
	if !slices.Contains([]string{"", "C", "POSIX"}, os.Getenv("LC_ALL")) && !hasCUTF8(os.Getenv("LC_ALL")) {
		return
	}
	for folder := range strings.SplitSeq(os.Getenv("PATH"), ":") {
		if !path.IsAbs(folder) {
			return
		}
	}
	for _, variable := range os.Environ() {
		name, _, _ := strings.Cut(variable, "=")
		odd := name == "" || shell.Digits(name[:1]) || slices.ContainsFunc([]byte(name), func(c byte) bool { return !isNameByte(c) })
		// A first-level bash that sshd started reads .bashrc; deeper ones do not.
		harmless := level > 0 && strings.HasPrefix(name, "SSH")
		if odd || name == variable || strings.HasPrefix(name, "BASH") || listed(bashVariables, name) && !harmless {
			return
		}
		if name == "SHLVL" {
			variable = "SHLVL=" + strconv.Itoa(level)
		}
		if !listed(" PWD OLDPWD _ PS1 PS2 ", name) { // it unsets the prompts
			b.env = insertAsBash(b.env, variable)
		}
	}
	if _, set := os.LookupEnv("SHLVL"); !set {
		b.env = insertAsBash(b.env, "SHLVL=0")
	}
	b.plain = true
}

func hasCUTF8(locale string) bool {
	_, err := os.Stat("/usr/lib/locale/C.utf8")
	return err == nil && (locale == "C.UTF-8" || locale == "C.utf8")
}

// insertAsBash keeps variables in the order in which bash exports them, so that
// even the output of env is the same: that of its hash table.
func insertAsBash(env []string, variable string) []string {
	bucket := func(variable string) int {
		name, _, _ := strings.Cut(variable, "=")
		hash := fnv.New32()
		hash.Write([]byte(name))
		return int(hash.Sum32() % 1024)
	}
	place, _ := slices.BinarySearchFunc(env, bucket(variable), func(other string, wanted int) int {
		return bucket(other) - wanted
	})
	return slices.Insert(env, place, variable)
}
