package smash

import (
	"os"
	"strings"

	"gosh/dialects/internal/shell"
	"gosh/kernel"
)

const bashPath = "/bin/bash"

// bash runs external commands as "bash -c" does. Starting bash costs more than
// most commands, so a plain command is executed directly, but only where bash
// would do nothing but find it and exec it. If that exec fails, the same child
// goes on to bash, which gives its own message.
type bash struct {
	examined bool
	plain    bool     // nothing in the environment changes what bash does
	env      []string // what bash would pass on, but for PWD, OLDPWD and _
}

// Words that bash handles itself when they come first, with a blank each side.
const bashWords = " . : [ alias bg bind break builtin caller cd command compgen complete compopt continue" +
	" declare dirs disown echo enable eval exec exit export false fc fg getopts hash help history jobs kill" +
	" let local logout mapfile popd printf pushd pwd read readarray readonly return set shift shopt source" +
	" suspend test times trap true type typeset ulimit umask unalias unset wait" +
	" if then else elif fi case esac for select while until do done in function time coproc "

func listed(list, word string) bool { return strings.Contains(list, " "+word+" ") }

func throughBash(text string) kernel.Program {
	return kernel.Program{Path: bashPath, Args: []string{bashPath, "-c", text}}
}

func (b *bash) programs(text string) []kernel.Program {
	if direct, ok := b.direct(text); ok {
		return []kernel.Program{direct, throughBash(text)}
	}
	return []kernel.Program{throughBash(text)}
}

func (b *bash) direct(text string) (program kernel.Program, ok bool) {
	words, ok := plainWords(text)
	if !b.examined && ok {
		b.env, b.plain = bashEnvironment() // once: these editions have no way to change it
		b.examined = true
	}
	if !ok || !b.plain {
		return program, false
	}
	program = kernel.Program{Path: words[0], Args: words}
	if !strings.Contains(program.Path, "/") {
		if program.Path, ok = kernel.Search(words[0], os.Getenv("PATH")); !ok {
			return program, false
		}
	}
	// Like bash, this keeps an inherited PWD that still names the working folder.
	// Bash complains if that folder is gone.
	folder, err := os.Getwd()
	if err != nil {
		return program, false
	}
	program.Env = append(make([]string, 0, len(b.env)+3), b.env...)
	program.Env = insertAsBash(program.Env, "PWD="+folder)
	if info, err := os.Stat(os.Getenv("OLDPWD")); err == nil && info.IsDir() {
		program.Env = insertAsBash(program.Env, "OLDPWD="+os.Getenv("OLDPWD"))
	}
	if _, inherited := os.LookupEnv("_"); inherited {
		program.Env = insertAsBash(program.Env, "_="+program.Path)
	} else {
		program.Env = append(program.Env, "_="+program.Path)
	}
	return program, true
}

// plainWords splits a command that has nothing for bash to interpret.
func plainWords(text string) ([]string, bool) {
	for _, c := range []byte(text) {
		if !isNameByte(c) && strings.IndexByte(" \t./-+,:@%=", c) < 0 {
			return nil, false
		}
	}
	words := shell.Words(text)
	return words, len(words) > 0 && !listed(bashWords, words[0]) && !strings.ContainsAny(words[0], "=%") &&
		!strings.ContainsAny(text[:1], "-+") // bash would take it for an option
}

func isNameByte(c byte) bool {
	return c == '_' || '0' <= c && c <= '9' || 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z'
}
