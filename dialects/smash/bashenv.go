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

// bashEnvironment returns what bash would pass on, but for PWD, OLDPWD and _.
// plain is false if anything would make bash do more than run the command.
func bashEnvironment() (env []string, plain bool) {
	const deepest = 900 // bash warns, and starts again from 1, at 1000
	level, err := strconv.Atoi(cmp.Or(os.Getenv("SHLVL"), "0"))
	if err != nil || level < 0 || level > deepest {
		return nil, false
	}
	// On a socket bash takes itself for a remote shell, and reads .bashrc.
	if info, err := os.Stdin.Stat(); err != nil || info.Mode()&os.ModeSocket != 0 {
		return nil, false
	}
	// It warns of a locale that is not installed, which we cannot know.
	if !slices.Contains([]string{"", "C", "POSIX"}, os.Getenv("LC_ALL")) && !hasCUTF8(os.Getenv("LC_ALL")) {
		return nil, false
	}
	for folder := range strings.SplitSeq(os.Getenv("PATH"), ":") {
		if !path.IsAbs(folder) {
			return nil, false
		}
	}
	for _, variable := range os.Environ() {
		name, _, _ := strings.Cut(variable, "=")
		odd := name == "" || shell.Digits(name[:1]) || slices.ContainsFunc([]byte(name), func(c byte) bool { return !isNameByte(c) })
		// A first-level bash that sshd started reads .bashrc; deeper ones do not.
		harmless := level > 0 && strings.HasPrefix(name, "SSH")
		if odd || name == variable || strings.HasPrefix(name, "BASH") || listed(bashVariables, name) && !harmless {
			return nil, false
		}
		if name == "SHLVL" {
			variable = "SHLVL=" + strconv.Itoa(level)
		}
		if !listed(" PWD OLDPWD _ PS1 PS2 ", name) { // it unsets the prompts
			env = insertAsBash(env, variable)
		}
	}
	if _, set := os.LookupEnv("SHLVL"); !set {
		env = insertAsBash(env, "SHLVL=0")
	}
	return env, true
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
		return int(hash.Sum32() % 1024) // the size of that table
	}
	place, _ := slices.BinarySearchFunc(env, bucket(variable), func(other string, wanted int) int {
		return bucket(other) - wanted
	})
	return slices.Insert(env, place, variable)
}
