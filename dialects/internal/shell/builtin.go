package shell

import (
	"gosh/kernel"
)

// A Call is one use of a builtin.
type Call struct {
	Args     []string // after the builtin's name
	Name     string
	Out, Err *Output
	// Piped is true in a pipeline, where a C shell would run the builtin in a
	// child, and it must leave the shell's folder and prompt as they are.
	Piped bool
}

// Builtins maps names to what they do.
type Builtins map[string]func(*Call)

// Has reports whether the words are a builtin's command.
func (b Builtins) Has(words []string) bool { return len(words) > 0 && b[words[0]] != nil }

// RunBuiltin runs a builtin on the shell's own streams.
func (s *Session) RunBuiltin(builtins Builtins, words []string) {
	s.call(builtins, words, &Call{Out: s.Stdout, Err: s.Stderr})
}

// RunStage runs a builtin as stage i of a pipeline that is about to start, with
// that stage's redirections. No pipe exists yet, so what it writes is kept as the
// stage's feed, which the kernel pours into the pipe later. If a file cannot be
// opened, the builtin does not run.
func (s *Session) RunStage(builtins Builtins, words []string, stages []kernel.Command, i int) error {
	stage := &stages[i]
	call := &Call{Out: s.Stdout, Err: s.Stderr, Piped: len(stages) > 1}
	if i+1 < len(stages) {
		stage.Feed = new(kernel.Feed)
		if pipe := (&Output{session: s, feed: stage.Feed}); stage.PipeStderr {
			call.Err = pipe
		} else {
			call.Out = pipe
		}
	}
	defer func(stdout *Output) { s.Stdout = stdout }(s.Stdout)
	for _, redirect := range stage.Redirects {
		file := redirect.Opened
		if file == nil {
			opened, err := s.Kernel.Open(redirect, s.Interrupted)
			if err != nil {
				return err
			}
			defer opened.Close()
			file = &opened
		}
		if redirect.FD == int(kernel.Stdout) {
			// As after dup2 in C, all that the shell says meanwhile lands there too.
			call.Out = s.fileOutput(*file)
			s.Stdout = call.Out
		}
	}
	s.call(builtins, words, call)
	return nil
}

func (s *Session) call(builtins Builtins, words []string, call *Call) {
	s.Kernel.Announce(kernel.BuiltinRun{Args: words})
	call.Name, call.Args = words[0], words[1:]
	builtins[call.Name](call)
}
