package kernel

import (
	"os"
	"strings"

	"golang.org/x/sys/unix"
)

// A Pipeline is a job to start: one or more commands joined by pipes.
type Pipeline struct {
	Line       string // as typed
	Commands   []Command
	Background bool
	// Signals overrides the children's dispositions, which are otherwise those
	// that the shell was started with.
	Signals Dispositions
}

func (p Pipeline) isOneForegroundProgram() bool {
	return !p.Background && len(p.Commands) == 1 && len(p.Commands[0].Programs) > 0
}

// A Command is one stage of a pipeline.
type Command struct {
	// Programs are tried in order until one can be executed. A stage without
	// any is a builtin, which the dialect has already run, and gets no process.
	Programs []Program
	// Redirects are applied in order, after the pipes, and so win over them.
	Redirects []Redirect
	// PipeStderr sends standard error, not standard output, to the next stage.
	PipeStderr bool
	// MergeStderr makes standard error a copy of standard output, after Redirects.
	MergeStderr bool
	// Feed is what a builtin wrote for the next stage.
	Feed *Feed
}

// A Program is the arguments of one execve.
type Program struct {
	Path string
	Args []string
	Env  []string // nil means the shell's environment
	// ScriptOnly tries this program only if the one before it is a file of no
	// known format (ENOEXEC), and not after any other failure.
	ScriptOnly bool
}

// A Redirect opens a file on one of a child's descriptors.
type Redirect struct {
	FD    int
	Path  string
	Flags int    // Read, Truncate or Append
	Perm  uint32 // of a new file, before the umask
	// Opened, if set, is the file, which the shell has opened and will close.
	Opened *File
}

// The ways to open a redirection's file.
const (
	Read     = unix.O_RDONLY
	Truncate = unix.O_WRONLY | unix.O_CREAT | unix.O_TRUNC
	Append   = unix.O_WRONLY | unix.O_CREAT | unix.O_APPEND
)

// Execve runs args[0] as it is written, with no search.
func Execve(args []string) []Program {
	return []Program{{Path: args[0], Args: args}}
}

// Execvp does what C's execvp does: it searches PATH for a name without a
// slash, and gives a script without "#!" to /bin/sh.
func Execvp(args []string) []Program {
	path := args[0]
	if path != "" && !strings.Contains(path, "/") {
		search, set := os.LookupEnv("PATH")
		if !set {
			search = "/bin:/usr/bin"
		}
		path, _ = Search(path, search)
	}
	return []Program{
		{Path: path, Args: args},
		{Path: "/bin/sh", Args: append([]string{"/bin/sh", path}, args[1:]...), ScriptOnly: true},
	}
}

// Search returns the first executable file called name in a list of folders
// such as PATH. Without one, it returns a path on which execve fails as execvp
// would: a file that may not be run if there is one, else the empty path.
func Search(name, folders string) (path string, executable bool) {
	for folder := range strings.SplitSeq(folders, ":") {
		candidate := name
		if folder != "" {
			candidate = strings.TrimSuffix(folder, "/") + "/" + name
		}
		var info unix.Stat_t
		if unix.Stat(candidate, &info) != nil {
			continue
		}
		if info.Mode&unix.S_IFMT == unix.S_IFREG && unix.Access(candidate, unix.X_OK) == nil {
			return candidate, true
		}
		if path == "" {
			path = candidate
		}
	}
	return path, false
}

func (p Program) environment() []string {
	if p.Env == nil {
		return os.Environ()
	}
	return p.Env
}
